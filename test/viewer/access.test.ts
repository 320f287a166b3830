import { expect, test } from "vitest";
import { LESSONS } from "../../src/viewer/page/lessons/lessons.ts";
import { cursorOf, focused, goTo, seriousFaults, settled, view } from "./browser.ts";

test("axe finds nothing serious in either theme", async (context) => {
  const page = await view(context, [], "", { colorScheme: "dark" });
  expect(await seriousFaults(page)).toEqual([]);
  await goTo(page, "scenario=dozen&beside=b&seq=50&job=j1&in=2&out=9");
  await page.click(".compare .primary");
  await page.waitForSelector(".report");
  expect(await seriousFaults(page)).toEqual([]);
  await goTo(page, "scenario=backfill&seq=16&tour=5");
  expect(await seriousFaults(page)).toEqual([]);
});

test("Play is near the first Tab stop, each list is one stop, and the chart's arrows work by keyboard", async (context) => {
  const page = await view(context, ["storm"]);
  const stops: string[] = [];
  do {
    await page.keyboard.press("Tab");
    stops.push(
      await page.evaluate(
        () => document.activeElement.closest(".play, .scroll, tbody, .chart")?.getAttribute("class") ?? "",
      ),
    );
  } while (stops.length < 70 && !(await focused(page, ".compare .primary")));
  expect(stops.length).toBeLessThan(60);
  expect(stops.indexOf("icon play") + 1).toBe(11);
  expect(stops.filter((stop) => stop === "chart" || stop === "scroll")).toEqual([
    "chart",
    "scroll",
    "scroll",
    "scroll",
  ]);

  await page.locator("[data-edge]").first().focus();
  while (!(await focused(page, "[data-edge*=quota-reached]"))) await page.keyboard.press("ArrowDown");
  const edge = await page.evaluate(() => document.activeElement.getAttribute("data-edge"));
  await page.keyboard.press("Enter");
  expect([await page.getAttribute(".edge.lit", "data-edge"), await focused(page, ".edge.lit")]).toEqual([
    edge,
    true,
  ]);
});

test("a shortcut moves the cursor, and never the menu that has the focus", async (context) => {
  const page = await view(context, ["dozen"], "#seq=0");
  for (const [key, seq] of [
    ["ArrowRight", 1],
    ["r", 41],
    ["End", 80],
  ] as const) {
    await page.focus("[name=policy]");
    await page.keyboard.press(key);
    await settled(page);
    expect([await page.inputValue("[name=policy]"), await cursorOf(page)]).toEqual(["a", seq]);
  }
});

test("dozen opens on its tour, which moves the cursor and lights a panel in view, with nothing covered", async (context) => {
  const page = await view(context, ["dozen"], "", { viewport: { width: 1280, height: 720 } });
  for (const { viewState, panel, title } of LESSONS.dozen.tour) {
    await page.waitForSelector(`.card.${panel}[data-lit]`);
    expect([await page.innerText(".tour h2"), await cursorOf(page)]).toEqual([
      expect.stringContaining(title),
      Number(viewState.seq),
    ]);
    const lit = await page.locator("[data-lit]").boundingBox();
    const { y: foot } = await page.locator(".foot").boundingBox();
    const inView = Math.min(lit.y + lit.height, foot) - Math.max(lit.y, 0);
    expect(inView).toBeGreaterThanOrEqual(Math.min(lit.height - 1, 200));
    if (viewState.job) {
      const [panels, job] = [
        await page.locator(".panels").boundingBox(),
        await page.locator(".job").boundingBox(),
      ];
      expect(job.x).toBeGreaterThan(panels.x + panels.width);
    }
    await page.click(".tour .primary");
  }
  expect(await page.locator(".tour, [data-lit]").count()).toBe(0);
});

test("nothing is wider than a phone", async (context) => {
  const page = await view(context, [], "", { viewport: { width: 390, height: 800 } });
  for (const hash of [
    "scenario=dozen",
    "scenario=backfill&beside=conservative&job=j5&in=2&out=9",
    "file=lost.csv",
  ]) {
    await goTo(page, hash);
    expect([hash, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([hash, 390]);
  }
});
