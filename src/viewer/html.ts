import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT, shippedScenarios } from "../io/shipped.ts";
import type { Launch, LaunchInput } from "./launch.ts";

/** The best to begin with. They head the page's list. */
const FIRST = ["dozen", "storm"];

/** The whole viewer as one document, set to open this input. */
export function pageHtml(input: LaunchInput | undefined): string {
  const scenarios = shippedScenarios()
    .map(({ name, text }) => ({ name, text }))
    .sort((a, b) => Number(FIRST.includes(b.name)) - Number(FIRST.includes(a.name)));
  const launch: Launch = { scenarios, input };
  // With no "<" in it, no name can end the script element that holds it.
  const json = JSON.stringify(launch).replaceAll("<", "\\u003c");
  const page = readFileSync(join(PACKAGE_ROOT, "dist/viewer/index.html"), "utf8");
  return page.replace("<!--launch-->", () => `<script type="application/json" id="launch">${json}</script>`);
}
