import { expect, test } from "vitest";
import { diagnose } from "../../src/index.ts";
import { diagnosisReport } from "../../src/render/diagnosis/document.ts";
import { adviceReport } from "../../src/render/html/advice.ts";
import { comparisonReport } from "../../src/render/html/comparison.ts";
import { table } from "../../src/render/html/html.ts";
import { page as reportOf } from "../../src/render/html/page.ts";
import { reportHtml } from "../../src/render/sweep/report.ts";
import { advise, BUSY, compare } from "../studies/comparisons.ts";
import { resultsOf } from "../studies/sweep/results.ts";
import { axeFaults } from "../support/axe.ts";
import { blankPage } from "../support/chromium.ts";
import { expectColumnsOnPaper } from "../support/pdf.ts";

const PHONE = { width: 390, height: 844 };
const LONG_NAME = `${"a_long_name_".repeat(6)}.swf`;
const SHEDDING = "easy:shed=priced:budget=0.05:workBudget=0.1:backfill=shortest";
const LOSSES = { "rejected.countShare": 0.05, "rejected.weightShare": 0.05, "rejected.workShare": 0.3 };

const POLICIES = [
  SHEDDING,
  `${SHEDDING}:cap=9`,
  "conservative",
  "shortest-queue",
  "power-of-two",
  ...[..."abcdefg"].map((letter) => `./${letter}.mjs`),
];

const REPORTS = {
  advise: async () =>
    adviceReport(LONG_NAME, await advise(BUSY, { budgets: [0.05], target: "wait.p95=20min" })),
  compare: async () => comparisonReport(LONG_NAME, await compare(BUSY, ["easy", SHEDDING])),
  diagnose: async () => diagnosisReport(LONG_NAME, await diagnose("test/fixtures/recordings/slurm/base.txt")),
  "sweep over policies": async () =>
    reportHtml(resultsOf({ policy: POLICIES.slice(0, 5), seed: [1, 2] }, () => ({ figures: LOSSES }))),
  "sweep over many policies": async () =>
    reportHtml(resultsOf({ policy: POLICIES }, () => ({ figures: LOSSES }))),
  sweep: async () =>
    reportHtml(
      resultsOf({ policy: ["a", SHEDDING], load: [0.5, 0.9], seed: [1, 2] }, () => ({ figures: LOSSES })),
    ),
};

test.for(Object.keys(REPORTS))(
  "the report of %s reads on a phone with no script, passes axe, and prints every column",
  async (name, context) => {
    const report = await REPORTS[name]();
    async function open(options = {}) {
      const page = await blankPage(context, { viewport: PHONE, ...options });
      await page.setContent(report);
      return page;
    }

    const bare = await open({ javaScriptEnabled: false });
    expect(await bare.innerText(".verdict")).toMatch(
      { diagnose: /3 jobs/, advise: /takes \d+ processors/ }[name] ?? /% of the work/,
    );
    const layout = await bare.evaluate(() => {
      const all = (selector) => [...document.querySelectorAll(selector)];
      const labels = all(".plot text, .plot .names > span")
        .map((text) => text.getBoundingClientRect())
        .filter(({ width }) => width > 0);
      return {
        verdictEnds: all(".verdict")[0].getBoundingClientRect().bottom,
        scrolling: all("html, .table").filter((one) => one.scrollWidth > one.clientWidth).length,
        labels: labels.length,
        overprinted: labels.filter((a) =>
          labels.some((b) => a !== b && a.top === b.top && a.left < b.right - 0.5 && b.left < a.right - 0.5),
        ).length,
        unreadable: labels.filter(({ height, left, right }) => height < 11 || left < 0 || right > innerWidth)
          .length,
      };
    });
    expect(layout).toMatchObject({ scrolling: 0, unreadable: 0, overprinted: 0 });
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
    await expectColumnsOnPaper(context, page);
  },
);

test("a table of any width prints every column", async (context) => {
  const tables = [8, 11, 13, 40].map((count) => {
    const columns = [...Array(count).keys()];
    const head = [LONG_NAME, ...columns.map((i) => `of${count}_${i}`)];
    return table(head, [[SHEDDING, ...columns.map((i) => `${count}0,${100 + i}.5`)]]);
  });
  const page = await blankPage(context);
  await page.setContent(reportOf("Tables", tables));
  await expectColumnsOnPaper(context, page);
});
