import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { cursorOf, drop, enter, expectSummary, goTo, printed, settled, squeezed, view } from "./browser.ts";

const JOBS = "id,release,size\nx,0,4\ny,1,2\nz,2,30\n";

test("a shipped scenario runs, and runs again with each change, as the command does", async (context) => {
  const page = await view(context, []);
  await page.click(".scenarios >> text=storm");
  await settled(page);
  await expectSummary(page, await printed("storm"));

  await page.selectOption("[name=policy]", "b:serve=densest");
  await enter(page, "[name=epsilon]", "0.05");
  await enter(page, "[name=norm]", "3");
  await enter(page, "[name=machines]", "4");
  const changed = { norm: 3, machines: 4 };
  await expectSummary(page, await printed("storm", { ...changed, policy: "b:serve=densest:epsilon=0.05" }));

  await page.selectOption("[name=policy]", "least-work");
  await settled(page);
  await expectSummary(page, await printed("storm", { ...changed, policy: "least-work" }));
  expect(await page.locator(".notices").count()).toBe(0);
});

test("a run that ends while a setting is being typed leaves the typing alone", async (context) => {
  const page = await view(context, ["dozen"]);
  await page.fill("[name=epsilon]", "0.25");
  await page.selectOption("[name=policy]", "b");
  await settled(page);
  expect([await page.innerText(".summary"), await page.inputValue("[name=epsilon]")]).toEqual([
    expect.stringContaining("b (ε 0.125"),
    "0.25",
  ]);
});

test("a bad setting is explained at its field, and neither it nor a bad file disturbs the run", async (context) => {
  const page = await view(context, ["dozen"], "#seq=30&job=j3&from=2&to=9");
  await page.fill("[aria-label='Part of an id']", "j1");
  await page.click(".compare .primary");
  await page.waitForSelector(".report");
  await page.waitForURL(/machine=/);
  const work = async () => [page.url(), await page.textContent("main"), await cursorOf(page)];
  const before = await work();
  const problemAt = (field: string) =>
    page
      .locator(field)
      .evaluate((input) => document.getElementById(input.getAttribute("aria-describedby")).textContent);

  await enter(page, "[name=epsilon]", "7");
  expect([await problemAt("[name=epsilon]"), await page.inputValue("[name=epsilon]")]).toEqual([
    expect.stringContaining("epsilon is 7"),
    "7",
  ]);
  expect(await work()).toEqual(before);
  await page.keyboard.press("Escape");
  expect(await page.inputValue("[name=epsilon]")).toBe("0.125");

  await page.click("text=More…");
  await page.fill("dialog [name=norm]", "2");
  await enter(page, "dialog [name=seed]", "one");
  expect(await problemAt("dialog [name=seed]")).toContain('"one"');
  expect(await page.inputValue("dialog [name=norm]")).toBe("2");
  await page.keyboard.press("Escape");

  await drop(page, { "bad.csv": "release,size\n0,-1\n" });
  expect(await page.innerText("[role=alert]")).toContain("bad.csv, line 2");
  await page.click("text=Back to the run");
  expect(await work()).toEqual(before);
});

test("a bad ε in a link has a field, and the theme, the speed and the opened files are kept", async (context) => {
  const page = await view(context, [], "#scenario=dozen&epsilon=7");
  await enter(page, ".failure [name=epsilon]", "0.25");
  await page.getByLabel("Switch to dark").click();
  await page.selectOption("[aria-label=Speed]", "100");
  await page.waitForURL(/epsilon=0.25/);
  await page.reload();
  await settled(page);
  await drop(page, { "jobs.csv": JOBS });
  await enter(page, ".failure [name=machines]", "2");
  for (const [label, title, policy] of [
    ["campus", "A made-up month", "recorded"],
    ["jobs.csv", "jobs.csv, on 2 machines", "a"],
  ]) {
    await page.selectOption("[aria-label=Input]", { label });
    await settled(page);
    expect([await page.innerText("h1"), await page.inputValue("[name=policy]")]).toEqual([
      expect.stringContaining(title),
      policy,
    ]);
  }
  expect([
    await page.getAttribute("html", "data-theme"),
    await page.inputValue("[aria-label=Speed]"),
  ]).toEqual(["dark", "100"]);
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
  expect(squeezed(await page.innerText(".notices"))).toContain(squeezed(stderr));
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
  expect(await page.innerText("[role=alert]")).toContain("cannot open these files together");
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
  expect(squeezed(await page.innerText(".notices"))).toContain(squeezed(stderr));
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

test("the shedders and stand-ins can be chosen, and a budget is remembered while a policy has no use for it", async (context) => {
  const page = await view(context, [], "#scenario=storm&policy=least-work");
  await page.selectOption("[name=shed]", "priced");
  await enter(page, "[name=work-budget]", "0.1");
  const priced = await printed("storm", { policy: "least-work:shed=priced:workBudget=0.1" });
  await expectSummary(page, priced);
  await page.selectOption("[name=policy]", "b:standIns=true");
  await settled(page);
  await expectSummary(page, await printed("storm", { policy: "b:standIns=true" }));
  expect(await page.innerText(".headline")).toContain("The storm's first jobs");
  await page.selectOption("[name=policy]", "least-work");
  await settled(page);
  await expectSummary(page, priced);
});

test("Back and Forward move between runs, a dropped file's included, and a reload says that it is lost", async (context) => {
  const page = await view(context, []);
  const title = async () => {
    await settled(page);
    return page.innerText("h1");
  };
  await page.click(".scenarios >> text=lure");
  await settled(page);
  await page.keyboard.press("End");
  const end = await cursorOf(page);
  await drop(page, { "mine.yaml": "machines: 1\nworkload: { jobs: [{ release: 0, size: 4 }] }" });
  await enter(page, "[name=machines]", "3");
  await page.goBack();
  expect(await title()).toBe("mine.yaml, on 1 machine");
  await page.goBack();
  expect([await title(), await cursorOf(page)]).toEqual([expect.stringContaining("lure"), end]);
  await page.goBack();
  expect(await title()).toContain("Watch a cluster");
  for (let i = 0; i < 3; i++) await page.goForward();
  expect(await title()).toBe("mine.yaml, on 3 machines");

  await page.reload();
  expect(await page.innerText("[role=alert]")).toContain('no longer has "mine.yaml"');
  await drop(page, { "mine.yaml": "machines: 1\nworkload: { jobs: [{ release: 0, size: 4 }] }" });
  expect(await title()).toBe("mine.yaml, on 3 machines");
});

test("packed files, workbooks and Parquet open in the page", async (context) => {
  const page = await view(context, []);
  for (const name of [
    "jobs.csv.xz",
    "jobs.csv.bz2",
    "jobs.csv.zst",
    "jobs.zip",
    "dates.xlsx",
    "snappy.parquet",
  ]) {
    const file = `test/fixtures/packed/${name}`;
    await drop(page, { [name]: readFileSync(file) });
    // The workbook's jobs take several processors, so it opens as a batch cluster without asking for anything.
    const isBatch = name === "dates.xlsx";
    if (!isBatch) await enter(page, ".failure [name=machines]", "2");
    await expectSummary(page, await printed(file, isBatch ? { policy: "easy", load: 0.9 } : { machines: 2 }));
  }
});

test("a trace option on a log or a report takes effect, or is said to have none", async (context) => {
  const { flowshed, read } = workspace();
  flowshed(["run", "backfill", "--log", "run.jsonl", "--html", "report.html"]);
  const { stdout } = flowshed(["run", "run.jsonl", "--from", "10"]);
  const page = await view(context, []);
  for (const name of ["run.jsonl", "report.html"]) {
    await drop(page, { [name]: read(name) });
    await goTo(page, `file=${name}&trace-from=10&delimiter=x`);
    await expectSummary(page, stdout);
    expect(await page.innerText(".notices")).toContain("--delimiter");
  }
});
