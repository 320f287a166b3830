import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { onTestFinished, type TestContext } from "vitest";
import { needChromium } from "./needs.ts";

/** One for all the test files of a worker. Playwright closes it when the worker ends. */
let browser: Promise<Browser> | undefined;
/** Starting a tab takes longer than most tests do. Flowshed's pages store nothing, so a used one is as good as new. */
const usedTabs: Page[] = [];

/** An empty tab, until the test ends. */
export async function blankPage(context: TestContext, options: BrowserContextOptions = {}) {
  const { viewport = { width: 1280, height: 1100 }, colorScheme = "light", ...lasting } = options;
  const executablePath = needChromium(context);
  // A page lives too briefly here for the optimising compilers to repay their work.
  browser ??= chromium.launch({ executablePath, args: ["--js-flags=--no-turbofan --no-maglev"] });
  const isOrdinary = Object.keys(lasting).length === 0;
  const page =
    (isOrdinary && usedTabs.pop()) || (await (await (await browser).newContext(lasting)).newPage());
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });

  onTestFinished(async ({ task }) => {
    // A failed test may have left a key down, or the page stuck.
    if (!isOrdinary || task.result.state === "fail") return page.context().close();
    for (const event of ["console", "pageerror", "dialog", "request"]) page.removeAllListeners(event);
    await page.unrouteAll();
    await page.goto("about:blank");
    await page.mouse.move(0, 0);
    usedTabs.push(page);
  });
  return page;
}
