import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { needTrace } from "../support/needs.ts";
import { cursorOf, drop, enter, expectSummary, settled, view, visit } from "./browser.ts";

const JOBS = "id,release,size\nx,0,4\ny,1,2\nz,2,30\n";

test("a shipped scenario runs, and runs again with each change, as the command does", async (context) => {
  const { flowshed } = workspace();
  const page = await view(context, []);
  await page.click(".scenarios >> text=storm");
  await settled(page);
  await expectSummary(page, flowshed(["run", "storm"]).stdout);

  await page.selectOption("[name=policy]", "b:serve=densest");
  await enter(page, "[name=epsilon]", "0.05");
  await enter(page, "[name=norm]", "3");
  await enter(page, "[name=machines]", "4");
  const flags = ["run", "storm", "--norm", "3", "--machines", "4"];
  await expectSummary(page, flowshed([...flags, "--policy", "b:serve=densest", "--epsilon", "0.05"]).stdout);

  await page.selectOption("[name=policy]", "least-work");
  await settled(page);
  await expectSummary(page, flowshed([...flags, "--policy", "least-work"]).stdout);
  expect(await page.locator(".notices").count()).toBe(0);
});

test("a bad setting or file is explained, and the last run is a click away", async (context) => {
  const page = await view(context, ["dozen"]);
  const before = await cursorOf(page);
  for (const [fail, problem] of [
    [() => enter(page, "[name=epsilon]", "7"), "epsilon"],
    [() => drop(page, { "bad.csv": "release,size\n0,-1\n" }), "bad.csv, line 2"],
  ] as const) {
    await fail();
    expect(await page.innerText("[role=alert]")).toContain(problem);
    await page.click("text=Back to the last run");
    expect([await cursorOf(page), await page.inputValue("[name=epsilon]")]).toEqual([before, "0.125"]);
  }
});

test("a dropped trace is asked for what it lacks, one thing after another", async (context) => {
  const { flowshed, write } = workspace();
  const trace = "submit_time,runtime\n03/04/2026 10:00,60\n04/04/2026 10:00,90\n";
  const page = await view(context, []);
  await drop(page, { "jobs.csv.gz": gzipSync(trace) });
  expect(await page.innerText("[role=alert]")).toContain("jobs.csv.gz");
  await page.selectOption("[name=date-order]", "dmy");
  await page.click(".failure .primary");
  await enter(page, ".failure [name=machines]", "2");

  write("jobs.csv", trace);
  const { stdout, stderr } = flowshed(["run", "jobs.csv", "--date-order", "dmy", "--machines", "2"]);
  await expectSummary(page, stdout);
  expect(await page.locator(".notices li").allTextContents()).toEqual(stderr.trimEnd().split("\n"));
});

test("a scenario that names a trace opens when both are dropped, or when it is served", async (context) => {
  const { flowshed, write, path } = workspace();
  const scenario = "machines: 1\nworkload: { trace: jobs.csv }\n";
  write("jobs.csv", JOBS);
  write("mine.yaml", scenario);
  const { stdout } = flowshed(["run", "mine.yaml"]);
  const page = await view(context, [path("mine.yaml")]);
  await expectSummary(page, stdout);
  await drop(page, { "jobs.csv": JOBS, "more.csv": JOBS });
  expect(await page.innerText("[role=alert]")).toContain("one input at a time");
  await drop(page, { "mine.yaml": scenario, "other.csv": JOBS });
  expect(await page.innerText("[role=alert]")).toContain("both files together");
  await drop(page, { "jobs.csv": JOBS, "mine.yaml": scenario });
  await expectSummary(page, stdout);
});

test("a gzipped log opens, one cut short shows its whole events, and a damaged one names its line", async (context) => {
  const { flowshed, path, write } = workspace();
  const whole = flowshed(["run", "storm", "--log", "run.jsonl.gz"]);
  const packed = readFileSync(path("run.jsonl.gz"));
  write("cut.jsonl.gz", packed.subarray(0, packed.length * 0.8));
  const page = await view(context, [path("run.jsonl.gz")]);
  await expectSummary(page, whole.stdout);
  await drop(page, { "cut.jsonl.gz": packed.subarray(0, packed.length * 0.8) });
  const { stdout, stderr } = flowshed(["replay", "cut.jsonl.gz"]);
  expect(await page.innerText(".notices")).toBe(stderr.trim());
  await expectSummary(page, stdout);

  await drop(page, { "run.jsonl": String(gunzipSync(packed)).split("\n").toSpliced(40, 1).join("\n") });
  expect(await page.innerText("[role=alert]")).toContain("run.jsonl, line 41");
});

test("no jobs make a page without NaN, and too many are refused with what to do", async (context) => {
  const page = await view(context, []);
  await drop(page, { "none.yaml": "machines: 2\nworkload: { jobs: [] }" });
  expect(await page.innerText(".notices")).toBe("This run has no jobs.");
  expect(await page.innerHTML("#app")).not.toMatch(/NaN|undefined|Infinity/);
  const generate = { count: 1e9, arrivals: { process: "poisson", load: 0.5 }, size: 1 };
  await drop(page, { "huge.json": JSON.stringify({ machines: 2, workload: { generate } }) });
  expect(await page.innerText("[role=alert]")).toMatch(/at most 2,500,000 jobs[\s\S]*flowshed replay/);
});

test("the page compares policies as the command does", async (context) => {
  const { stdout } = workspace().flowshed([
    "compare",
    "storm",
    "--policies",
    "a,b,least-work,greedy,shed-largest",
  ]);
  const page = await view(context, ["storm"]);
  await page.click(".compare .primary");
  await page.waitForSelector(".compare table");
  const squeezed = (text: string) => text.replace(/\s+/g, " ");
  expect(squeezed(stdout)).toContain(squeezed(await page.innerText(".compare tbody")).trim());
  expect(await page.locator(".compare .plot .legend li").count()).toBe(2 * 5);
});

test("a report opens from a file, keeps names as text, and runs again", async (context) => {
  const { flowshed, write, path } = workspace();
  const id = "</script><img src=x onerror=alert(1)>$&";
  const name = "<!--<script>$'.csv";
  write(
    name,
    JOBS.replace("x", () => id),
  );
  const { stdout } = flowshed(["run", name, "--machines", "1", "--html", "report.html"]);
  const page = await visit(context, `${pathToFileURL(path("report.html"))}#job=${encodeURIComponent(id)}`);
  await expectSummary(page, stdout);
  expect(await page.textContent(".job h2")).toBe(`Job ${id}`);
  expect(await page.textContent("h1")).toContain(name);
  expect(await page.locator("img, .notices >> text=different result").count()).toBe(0);
  await enter(page, "[name=machines]", "3");
  await expectSummary(page, flowshed(["run", name, "--machines", "3"]).stdout);
});

test("a report keeps weights, eligible machines, outages and epoch times to the tick", async (context) => {
  const { flowshed, write, path } = workspace();
  const jobs = Array.from({ length: 5000 }, (_, i) => ({
    release: 1.7e9 + i * 0.37,
    size: 0.1 + (i % 7) / 3,
    weight: i % 4,
    machines: i % 3 ? undefined : ["fast"],
  }));
  const groups = [
    { name: "fast", count: 1, speed: 1.5 },
    { name: "slow", count: 3 },
  ];
  write(
    "all.json",
    JSON.stringify({ groups, outages: [{ mttf: 90, mttr: 5 }], policy: "power-of-two", workload: { jobs } }),
  );
  const { stdout } = flowshed(["run", "all.json", "--html", "report.html"]);
  const page = await visit(context, String(pathToFileURL(path("report.html"))));
  await expectSummary(page, stdout);
  expect(await page.innerText(".notices")).not.toContain("different result");
});

test("a report says so if the browser does not arrive at the result that was written", async (context) => {
  const { flowshed, read, write, path } = workspace();
  flowshed(["run", "dozen", "--html", "report.html"]);
  write("report.html", read("report.html").replace('"expected":[', '"expected":[1'));
  const page = await visit(context, String(pathToFileURL(path("report.html"))));
  expect(await page.innerText(".notices")).toContain("different result");
});

test("a custom policy's run is shown, in a report or served, and is said not to run again", async (context) => {
  const { flowshed, write, path } = workspace();
  write("mine.mjs", 'export default { name: "first", dispatch: () => 0 };');
  const { stdout } = flowshed(["run", "dozen", "--policy", "./mine.mjs", "--html", "report.html"]);
  await expectSummary(await view(context, ["dozen", "--policy", path("mine.mjs")]), stdout);
  const page = await visit(context, String(pathToFileURL(path("report.html"))));
  await expectSummary(page, stdout);
  expect(await page.innerText(".notices")).toContain("cannot run it again");
  expect(await page.isDisabled("[name=machines]")).toBe(true);
  await page.selectOption("[name=policy]", "greedy");
  await settled(page);
  await expectSummary(page, flowshed(["run", "dozen", "--policy", "greedy"]).stdout);
});

test("the NASA log's report is small, and shows the run that wrote it", async (context) => {
  const trace = needTrace(context, "NASA-iPSC-1993-3.1-cln.swf.gz");
  const { flowshed, path } = workspace();
  const { stdout } = flowshed(["run", trace, "--machines", "2", "--policy", "b", "--html", "report.html"]);
  expect(statSync(path("report.html")).size).toBeLessThan(1e6);
  await expectSummary(await visit(context, String(pathToFileURL(path("report.html")))), stdout);
});
