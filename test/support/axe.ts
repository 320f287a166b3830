import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Page } from "playwright-core";
import { expect } from "vitest";

const require = createRequire(import.meta.url);
const AXE = readFileSync(require.resolve("axe-core/axe.min.js"), "utf8");

/** The serious faults that axe finds in the page as it stands, by all its rules or by those named. */
export async function axeFaults(page: Page, rules?: string[]) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(AXE);
  const { faults, passed } = await page.evaluate(async (runOnly) => {
    const { violations, passes } = await window.axe.run({ resultTypes: ["violations"], runOnly });
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    return {
      faults: serious.flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      ),
      passed: passes.map(({ id }) => id),
    };
  }, rules);
  expect(passed).toContain("color-contrast");
  return faults;
}
