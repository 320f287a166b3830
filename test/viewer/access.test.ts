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

test("in a menu, arrows move the cursor and letters choose an entry", async (context) => {
  const page = await view(context, ["dozen"], "#seq=0");
  for (const [key, seq] of [
    ["ArrowRight", 1],
    ["]", 3],
    ["End", 80],
  ] as const) {
    await page.focus("[name=policy]");
    await page.keyboard.press(key);
    await settled(page);
    expect([await page.inputValue("[name=policy]"), await cursorOf(page)]).toEqual(["a", seq]);
  }
  await page.focus("[name=policy]");
  await page.keyboard.press("r");
  await settled(page);
  expect(await page.innerText(".summary")).toContain("random");
});

test("every step of every tour has its subject in view, on a phone and on a laptop", async (context) => {
  const page = await view(context, []);
  const hidden = (panel: string, track?: string) =>
    page.evaluate(
      async ([panel, track]) => {
        for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
        const card = document.querySelector(`.card.${panel}[data-lit]`);
        const subjects = {
          timeline: [track ? `[data-track="${track}"]` : ".gantt"],
          job: [".gantt", ".job .outcome"],
        }[panel];
        return (subjects?.map((one) => document.querySelector(one)) ?? [card]).flatMap((subject) => {
          const { left, top, width, height } = subject.getBoundingClientRect();
          // A panel may be taller than the room that the tour leaves.
          const depths = [2, Math.min(height, 280) - 2];
          const isSeen = depths.every((y) =>
            subject.contains(document.elementFromPoint(left + width / 2, top + y)),
          );
          const isWhole = [...subject.querySelectorAll(".scroll")].every(
            (list) => list.scrollHeight <= list.clientHeight + 1,
          );
          return card && isSeen && isWhole ? [] : subject.className;
        });
      },
      [panel, track],
    );
  for (const viewport of [
    { width: 390, height: 740 },
    { width: 1280, height: 720 },
  ]) {
    await page.setViewportSize(viewport);
    for (const [name, { tour }] of Object.entries(LESSONS).filter(([, { tour }]) => tour)) {
      await page.click(`.scenarios b:text-is("${name}")`);
      await page.waitForSelector(".tour .primary:focus");
      for (const { viewState, panel, track, title } of tour) {
        await page.waitForSelector(`.card.${panel}[data-lit]`);
        expect([title, await hidden(panel, track), await cursorOf(page)]).toEqual([
          title,
          [],
          Number(viewState.seq),
        ]);
        await page.keyboard.press("Enter");
      }
      expect(await page.locator(".tour, [data-lit]").count()).toBe(0);
      await page.goBack();
    }
  }
  await goTo(page, "scenario=dozen&seq=41&job=j8&tour=6");
  await page.keyboard.press("Escape");
  expect(await page.locator(".tour").count()).toBe(0);
});

test("a swipe scrolls and leaves the cursor alone, and a tap moves it", async (context) => {
  const page = await view(context, ["dozen"], "#seq=30", { viewport: { width: 390, height: 740 } });
  const devtools = await page.context().newCDPSession(page);
  const touch = async (selector: string, distance: number) => {
    await page.locator(selector).evaluate((element) => element.scrollIntoView({ block: "center" }));
    const box = await page.locator(selector).boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    const send = (type, touchPoints) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
    await send("touchStart", [{ x, y }]);
    for (const share of distance ? [0.1, 0.5, 1] : [])
      await send("touchMove", [{ x: x + 6 * share, y: y - distance * share }]);
    await send("touchEnd", []);
    await settled(page);
    return cursorOf(page);
  };
  expect(await touch(".axis", 0)).not.toBe(30);
  await goTo(page, "seq=30");
  for (const selector of [".axis", ".gantt", ".graph.tall", "[data-edge^='waiting first-job'] .count"])
    expect([selector, await touch(selector, 60)]).toEqual([selector, 30]);
  expect(await page.locator(".range-bar, .job").count()).toBe(0);
  await devtools.detach();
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
