import { expect, test } from "vitest";
import { adviceReport } from "../../src/render/html/advice.ts";
import { comparisonReport } from "../../src/render/html/comparison.ts";
import { reportHtml } from "../../src/render/sweep/report.ts";
import { advise, BUSY, compare } from "../studies/comparisons.ts";
import { resultsOf } from "../studies/sweep/results.ts";
import { axeFaults } from "../support/axe.ts";
import { blankPage } from "../support/chromium.ts";

const PHONE = { width: 390, height: 844 };
const LONG_NAME = `${"a_long_name_".repeat(6)}.swf`;
const SHEDDING = "easy:shed=priced:budget=0.05:workBudget=0.1:backfill=shortest";
const LOSSES = { "rejected.countShare": 0.05, "rejected.weightShare": 0.05, "rejected.workShare": 0.3 };

const REPORTS = {
  advise: async () =>
    adviceReport(LONG_NAME, await advise(BUSY, { budgets: [0.05], target: "wait.p95=20min" })),
  compare: async () => comparisonReport(LONG_NAME, await compare(BUSY, ["easy", SHEDDING])),
  sweep: async () =>
    reportHtml(
      resultsOf({ policy: ["a", SHEDDING], load: [0.5, 0.9], seed: [1, 2] }, () => ({ figures: LOSSES })),
    ),
};

test.for(Object.keys(REPORTS))(
  "the report of %s reads on a phone with no script, and passes axe",
  async (name, context) => {
    const report = await REPORTS[name]();
    async function open(options = {}) {
      const page = await blankPage(context, { viewport: PHONE, ...options });
      await page.setContent(report);
      return page;
    }

    const bare = await open({ javaScriptEnabled: false });
    expect(await bare.innerText(".verdict")).toMatch(/% of the work/);
    const layout = await bare.evaluate(() => {
      const all = (selector) => [...document.querySelectorAll(selector)];
      const labels = all(".plot text")
        .map((text) => text.getBoundingClientRect())
        .filter(({ width }) => width > 0);
      return {
        verdictEnds: all(".verdict")[0].getBoundingClientRect().bottom,
        scrolling: all("html, .table").filter((one) => one.scrollWidth > one.clientWidth).length,
        labels: labels.length,
        unreadable: labels.filter(({ height, left, right }) => height < 11 || left < 0 || right > innerWidth)
          .length,
      };
    });
    expect(layout).toMatchObject({ scrolling: 0, unreadable: 0 });
    expect(layout.labels).toBeGreaterThan(0);
    expect(layout.verdictEnds).toBeLessThan(PHONE.height);

    // Axe is itself a script.
    const page = await open();
    for (const [colorScheme, width] of [
      ["light", PHONE.width],
      ["dark", 1280],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ ...PHONE, width });
      expect(await axeFaults(page)).toEqual([]);
    }
  },
);
