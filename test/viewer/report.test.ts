import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { blankPage } from "../support/chromium.ts";
import { workspace } from "../support/command.ts";
import { needTrace } from "../support/needs.ts";
import { expectColumnsOnPaper } from "../support/pdf.ts";
import { drop, enter, expectSummary, printed, seriousFaults, settled, view, visit } from "./browser.ts";
import { startView } from "./serve.ts";

const JOBS = "id,release,size\nx,0,4\ny,1,2\nz,2,30\n";

test("with scripts off and on a phone, a report gives its result, the work lost and its caveats", async (context) => {
  const { flowshed, path } = workspace();
  const { stdout } = flowshed(["run", "dozen", "--html", "report.html"]);
  const phone = { javaScriptEnabled: false, viewport: { width: 390, height: 700 }, isMobile: true };
  const page = await visit(context, String(pathToFileURL(path("report.html"))), phone);
  await expectSummary(page, stdout);
  expect(await page.innerText(".headline")).toMatch(/Jobs rejected\s+16.7%\s+Work lost\s+43.8%/);
  expect(await page.innerText(".notices")).toContain("leave out the 2 rejected jobs");
  expect((await page.locator("body").boundingBox()).width).toBe(390);
});

test("axe finds nothing serious in a report's plain result, in either theme", async (context) => {
  const { flowshed, read } = workspace();
  flowshed(["run", "dozen", "--html", "report.html"]);
  const page = await blankPage(context);
  // axe is a script, so only the page's own is taken away.
  await page.setContent(read("report.html").replace(/<script>.*/s, ""));
  expect(await page.innerText("h1")).toBe("dozen, on 2 machines");
  expect(await seriousFaults(page)).toEqual([]);
});

test("a dropped report opens, from any release, and any other page is refused", async (context) => {
  const { flowshed, read } = workspace();
  const batch = flowshed(["run", "backfill", "--html", "report.html"]).stdout;
  const page = await view(context, []);
  await drop(page, { "report.html": read("report.html") });
  await expectSummary(page, batch);
  for (const [release, scenario] of [
    ["0.1.0", "dozen"],
    ["format-2", "backfill"],
  ]) {
    const stored = readFileSync(new URL(`fixtures/report-${release}.txt`, import.meta.url));
    await drop(page, { [`${scenario}.html`]: stored });
    await expectSummary(page, await printed(scenario));
    expect(await page.innerText("body")).not.toContain("different result");
  }
  const elsewhere = read("report.html").replace(/"url":"data:[^"]*"/, '"url":"elsewhere"');
  for (const content of ["<!doctype html><p>A sweep.", elsewhere]) {
    await drop(page, { "other.html": content });
    expect(await page.innerText("[role=alert]")).toContain("holds no run");
  }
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
  await drop(page, { "jobs.csv.xz": readFileSync("test/fixtures/packed/jobs.csv.xz") });
  expect(await page.innerText("[role=alert]")).toContain("Open the file with flowshed view");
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
  const server = await startView(["dozen", "--policy", path("mine.mjs"), "--no-open"]);
  onTestFinished(server.stop);
  await expectSummary(await visit(context, server.url), stdout);
  const page = await visit(context, String(pathToFileURL(path("report.html"))));
  await expectSummary(page, stdout);
  expect(await page.innerText(".notices")).toContain("cannot run it again");
  expect(await page.isDisabled("[name=machines]")).toBe(true);
  await page.selectOption("[name=policy]", "greedy");
  await settled(page);
  await expectSummary(page, await printed("dozen", { policy: "greedy" }));
});

test("a report prints without its controls, with its charts drawn for the paper, and dark on light", async (context) => {
  const { flowshed, path } = workspace();
  flowshed(["run", "campus", "--policy", "easy:shed=priced", "--html", "report.html"]);
  const page = await visit(context, String(pathToFileURL(path("report.html"))), { colorScheme: "dark" });
  const look = () => {
    const canvas = document.querySelector<HTMLCanvasElement>(".gantt canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return {
      ink: getComputedStyle(document.body).color,
      width: canvas.width,
      isStretched: Math.abs(canvas.width - canvas.clientWidth) > 1,
      isDrawn: new Set(new Uint32Array(data.buffer)).size > 10,
    };
  };
  const onScreen = await page.evaluate(look);
  await page.evaluate(`addEventListener("beforeprint", () => { window.onPaper = (${look})(); })`);
  const clock = await page.innerText(".foot .clock");
  const text = await expectColumnsOnPaper(context, page);
  expect(text).toContain("Timeline");
  for (const control of [clock, "Open…"]) expect(text).not.toContain(control.replace(/\s/g, ""));
  expect(await page.evaluate("onPaper")).toMatchObject({
    ink: "rgb(26, 34, 48)",
    isStretched: false,
    isDrawn: true,
  });
  expect(await page.evaluate("onPaper.width")).toBeLessThan(700);
  await expect.poll(() => page.evaluate(look)).toEqual(onScreen);
});

test("a report leaves room for a large run, and runs no script but its own", async (context) => {
  const { flowshed, read } = workspace();
  flowshed(["run", "dozen", "--html", "report.html"]);
  expect(read("report.html").length).toBeLessThan(750_000);
  const page = await blankPage(context);
  await page.setContent(read("report.html"));
  await settled(page);
  const hasRun = await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "window.hasRun = true" }));
    return "hasRun" in window;
  });
  expect(hasRun).toBe(false);
});

test("the NASA log's report is small, and shows the run that wrote it", async (context) => {
  const trace = needTrace(context, "NASA-iPSC-1993-3.1-cln.swf.gz");
  const { flowshed, path } = workspace();
  const { stdout } = flowshed(["run", trace, "--machines", "2", "--policy", "b", "--html", "report.html"]);
  expect(statSync(path("report.html")).size).toBeLessThan(1e6);
  await expectSummary(await visit(context, String(pathToFileURL(path("report.html")))), stdout);
});
