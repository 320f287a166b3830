import { type Browser, chromium } from "playwright-core";
import type { TestContext } from "vitest";
import { needChromium } from "./needs.ts";

let browser: Promise<Browser> | undefined;

/** One browser for all the test files of a worker. Playwright closes it when the worker ends. */
export function sharedChromium(context: TestContext) {
  const executablePath = needChromium(context);
  browser ??= chromium.launch({ executablePath });
  return browser;
}
