import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { column, drop, expectSummary, goTo, squeezed, view } from "./browser.ts";

test("a batch log shows its rectangles, and the queue, the promises and the utilisation at the cursor", async (context) => {
  const { flowshed, path } = workspace();
  const { stdout } = flowshed(["run", "backfill", "--log", "run.jsonl"]);
  const page = await view(context, [path("run.jsonl")], "#t=5");
  await expectSummary(page, stdout);
  expect(await page.locator(".phase-chart, .machine").count()).toBe(0);
  expect(await page.innerText(".processors")).toMatch(
    /7 of 8 in use, 87.5%[\s\S]*j2 is promised a start in 5/,
  );
  expect(squeezed(await page.innerText(".queue tbody"))).toBe("j2 6 8 4 in 5 j5 1 9 1");

  // j4 holds processors 6 and 7 from 3 to 15, of 28.
  const chart = await page.locator(".gantt").boundingBox();
  await page.mouse.click(chart.x + 68 + (chart.width - 68) / 4, chart.y + chart.height - 5);
  expect(await page.innerText(".job h2")).toBe("Job j4");
  await page.fill("[aria-label='Ran on processor']", "7");
  await page.fill("[aria-label=User]", "climate");
  expect(await column(page, "Job")).toEqual(["j7"]);

  await goTo(page, "policy=conservative&t=5");
  expect(await page.locator(".queue td[title]").count()).toBe(await page.locator(".queue tbody tr").count());
});

test("too many jobs to draw one by one are summarised, each pixel as strong as its processors were busy", async (context) => {
  const { write, path } = workspace();
  // Three quarters of the cluster is busy throughout, and the rest never.
  const generate = { count: 7000, arrivals: { process: "periodic", rate: 1 }, size: 1, processors: 6144 };
  write("wide.json", JSON.stringify({ machines: 8192, policy: "fcfs", workload: { generate } }));
  const page = await view(context, [path("wide.json")], "#seq=0");
  await expect.poll(() => page.innerText(".gantt-heading")).toContain("summarised");
  const shades = await page
    .locator(".gantt canvas")
    .first()
    .evaluate((canvas: HTMLCanvasElement) =>
      [0.01, 0.73, 0.77, 0.99].map((depth) => {
        const { data } = canvas
          .getContext("2d")
          .getImageData(70, 16 + (canvas.height - 16) * depth, canvas.width - 74, 1);
        return [...new Set(new Uint32Array(data.buffer))];
      }),
    );
  const [[busy], , [idle]] = shades;
  expect(shades).toEqual([[busy], [busy], [idle], [idle]]);
  expect(busy).not.toBe(idle);
});

test("campus opens as recorded, with its times as the axis has them and no column cut off", async (context) => {
  const page = await view(context, ["campus"], "#policy=easy&job=446&in=1875319.15&out=1900800");
  expect(await page.innerText(".range-bar b")).toBe("21 d 16 h 55 min 19.15 s to 22 d");
  for (const where of [".clock", ".events", ".job", ".jobs", ".now"])
    expect(await page.innerText(where)).not.toMatch(/(?<!(flow|size|requested|for) )\b\d{6,}/);
  const cut = await page
    .locator(".queue .scroll, .jobs .rows, .jobs thead th")
    .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className));
  expect([await page.innerText(".queue th:last-child"), cut]).toEqual(["Promised", []]);
  await goTo(page, "seq=0");
  expect(await page.inputValue("[name=policy]")).toBe("recorded");
});

test("long names that differ only at their ends are shown whole, among the jobs and in Compare", async (context) => {
  const users = ["one", "two", "six", "ten"].map((end) => `the-department-of-long-user-names-${end}`);
  const rows = Array.from({ length: 40 }, (_, i) => `${40 * Math.floor(i / 10)},9,2,${users[i % 4]}\n`);
  const page = await view(context, []);
  await drop(page, { "jobs.csv": `release,size,processors,user\n${rows.join("")}` });
  await page.click(".compare button.primary");
  await page.waitForSelector(`.compare th:has-text("${users[3]}")`);
  const cut = await page
    .locator(".jobs .user-of, .compare .table")
    .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className));
  expect(cut).toEqual([]);
});
