import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { column, cursorOf, drop, enter, focused, settled, squeezed, view } from "./browser.ts";

test("the table starts with the slowest job, sorts, filters and scrolls to its last row", async (context) => {
  const page = await view(context, ["storm"]);
  await page.click(".headline dd button");
  expect(await page.innerText(".job h2")).toBe(`Job ${(await column(page, "Job"))[0]}`);
  expect((await column(page, "Flow"))[0]).toBe(await page.innerText(".headline dd button"));

  await page.click(".jobs th >> text=Arrived");
  expect((await column(page, "Job")).slice(0, 3)).toEqual(["1", "2", "3"]);
  await page.focus(".jobs tbody button");
  await page.keyboard.press("End");
  await page.keyboard.press("Enter");
  expect(await page.innerText(".job h2")).toBe("Job 2120");

  await page.selectOption("[aria-label=Outcome]", "rejected too-big");
  expect(await page.innerText(".jobs header")).toContain("26 of 2,120 jobs");
  await page.fill("[aria-label='Size of at least']", "5 parsecs");
  expect(await page.innerText(".jobs [role=alert]")).toContain("not a length of time");
  await page.fill("[aria-label='Size of at least']", "1h");
  expect(await column(page, "Job")).toEqual([]);

  await enter(page, "[aria-label='Job id']", "612");
  expect([await page.innerText(".job h2"), await focused(page, ".job h2")]).toEqual(["Job 612", true]);
  await page.keyboard.press("Escape");
  expect(await focused(page, "[aria-label='Job id']")).toBe(true);
});

test("dragging over a graph gives that range's figures and jobs", async (context) => {
  const page = await view(context, ["dozen"], "#seq=0");
  const graph = await page.locator(".graph").first().boundingBox();
  const x = (time: number) => graph.x + 68 + ((graph.width - 68) * time) / 21;
  await page.mouse.move(x(9), graph.y + 10);
  await page.mouse.down();
  await page.mouse.move(x(5), graph.y + 10, { steps: 2 });
  await page.mouse.up();
  // j5, j6 and j7 complete with flows of 5, 3 and 6. j8 is rejected, with 20 of the 29 of work.
  expect(squeezed(await page.innerText(".range-bar dl"))).toMatch(
    /^Busy 100% Arrived 4 Rejected 1, 69% of work Mean wait 1.67 .* Mean flow 4.67 Longest flow 6$/,
  );
  expect(await column(page, "Job")).toEqual(["j7", "j5", "j6", "j8"]);
  await page.selectOption("[aria-label='Jobs of the range']", "present");
  expect(await column(page, "Job")).toHaveLength(8);
  await page.waitForURL(/in=5&out=9/);
});

test("two logs share one time axis, with where they part and the jobs most affected a click away", async (context) => {
  const { flowshed, read, path } = workspace();
  for (const policy of ["a", "b"]) flowshed(["run", "dozen", "--policy", policy, "--log", `${policy}.jsonl`]);
  const { parting, jobs } = flowshed(["diff", "a.jsonl", "b.jsonl", "--json"]).json();
  const page = await view(context, [path("a.jsonl"), path("b.jsonl")]);
  expect(await page.locator(".gantt-heading h3").allInnerTexts()).toEqual(["a.jsonl", "b.jsonl"]);
  // Only the first run decides something at that moment, and the second's next event comes later.
  expect(await page.locator(".parting").nth(1).innerText()).toContain("no such decision");
  for (const side of [1, 0]) {
    await page.locator(".parting").nth(side).click();
    expect(await page.innerText(".clock b")).toBe(`t = ${parting[0].event.time}`);
  }
  expect(await cursorOf(page)).toBe(parting[0].event.seq);
  await page.click(".affected button");
  const [{ id, fates }] = jobs.flowChanged;
  expect(await page.innerText(".job h2")).toBe(`Job ${id}`);
  expect(await page.locator(".job .outcome").allInnerTexts()).toEqual(
    fates.map(({ flow }) => expect.stringContaining(`flow time of ${flow} `)),
  );
  const change = fates[1].flow - fates[0].flow;
  expect(await page.innerText(".affected td:last-child")).toBe(
    `${change < 0 ? "−" : "+"}${Math.abs(change)}`,
  );

  // The first run shelves a job and rejects it, and the second has no such rejection.
  await page.selectOption("[aria-label=Outcome]", "rejected shelved");
  await page.click(".segments >> text=b.jsonl");
  expect([await page.inputValue("[name=policy]"), (await column(page, "Job")).length]).toEqual(["b", 12]);
  await enter(page, "[name=machines]", "20");
  expect(await page.locator(".gantt-heading h3").allInnerTexts()).toEqual([
    "a.jsonl",
    "b.jsonl with machines=20",
  ]);
  await page.getByLabel("Show fewer machines").click();
  await page.click(".segments >> text=a.jsonl");
  await page.getByLabel("Show the whole run").click();
  await page.click(".segments >> text=b.jsonl");
  expect(await page.innerText(".timeline > header")).toContain("Drag to mark a range");

  await page.click("text=Back to one run");
  await settled(page);
  expect(await page.locator(".gantt").count()).toBe(1);

  await drop(page, { "one.jsonl": read("a.jsonl"), "two.jsonl": read("a.jsonl") });
  expect(await page.innerText(".difference")).toContain("the same run");
});

test("Compare says all that the command does, and a row sets its policy beside the run", async (context) => {
  const policies = "a,b,b:standIns=true,least-work,greedy,shed-largest";
  const { flowshed, path, read } = workspace();
  flowshed(["compare", "dozen", "--policies", policies, "--html", path("compared.html")]);
  const page = await view(context, ["dozen"], "#seq=0");
  await page.click(".compare .primary");
  await page.waitForSelector(".compare table");
  const textOf = (markup: string) =>
    page.evaluate(
      (markup) => new DOMParser().parseFromString(markup, "text/html").querySelector("main").textContent,
      markup,
    );
  expect(squeezed(await textOf(read("compared.html")))).toContain(
    squeezed(await page.textContent(".report > div")),
  );

  const means = () =>
    page.locator(".report table").first().locator("tbody td:nth-child(2)").allTextContents();
  const rising = (await means()).sort((a, b) => Number(a) - Number(b));
  for (const expected of [rising, rising.toReversed()]) {
    await page.click(".report th >> text=mean");
    expect(await means()).toEqual(expected);
  }
  const menu = page.locator(".report .sort-by").first();
  const size = page.viewportSize();
  expect(await menu.isVisible()).toBe(false);
  await page.setViewportSize({ width: 390, height: 844 });
  await menu.selectOption({ label: "flow mean, ascending" });
  expect(await means()).toEqual(rising);
  await page.setViewportSize(size);

  await page.click(".report tr:has-text('greedy')");
  await settled(page);
  expect(await page.locator(".gantt-heading h3").allInnerTexts()).toEqual(["a (ε 0.125)", "greedy"]);
  expect(await page.locator(".report").count()).toBe(1);
});
