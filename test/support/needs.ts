import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { TestContext } from "vitest";

/** Skips the test, saying why, when something outside the project is absent. Under CI that is a failure. */
function need(context: TestContext, found: string | undefined, what: string, maySkip = false): string {
  if (found) return found;
  if (process.env.CI && !maySkip) throw new Error(`This test needs ${what}, and CI may not skip it.`);
  console.warn(`Skipped "${context.task.name}": it needs ${what}.`);
  return context.skip(`needs ${what}`);
}

export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Even CI may lack the folder of traces. A folder that is named must hold them all. */
export function needTrace(context: TestContext, name: string) {
  const folder = process.env.FLOWSHED_TRACES;
  const path = folder && join(folder, name);
  return need(context, path && existsSync(path) ? path : undefined, `${name} in FLOWSHED_TRACES`, !folder);
}

/** The headless shell comes first, since it opens a page in half the time. */
export const needChromium = (context: TestContext) =>
  need(
    context,
    process.env.FLOWSHED_CHROMIUM ??
      findProgram("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"),
    "Chromium",
  );

export const needRedis = (context: TestContext) => need(context, findProgram("redis-server"), "redis-server");

export const needFirefox = (context: TestContext) =>
  need(context, findProgram("firefox-esr", "firefox"), "Firefox");

export const needPdftotext = (context: TestContext) => need(context, findProgram("pdftotext"), "pdftotext");
