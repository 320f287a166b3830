import { expect, test } from "vitest";
import { reportHtml } from "../../src/render/sweep/report.ts";
import { readableTable, runsCsv } from "../../src/render/sweep/tables.ts";
import { gridOf } from "../../src/studies/sweep/grid.ts";
import { Results } from "../../src/studies/sweep/results.ts";

function resultsOf(axes, outcome = (run) => ({ figures: { "flow.mean": run + 1 }, notes: [] })) {
  const grid = gridOf(
    Object.entries(axes).map(([key, values]) => ({ key, values })),
    1,
  );
  const results = new Results({
    flowshed: "1",
    input: "<i>.csv",
    scenario: {},
    grid,
    traces: [],
    policies: [],
  });
  for (const run of results.runs) results.add({ run, ...outcome(run) });
  return results;
}

const meanPlots = (page) => page.match(/<h2>Mean flow.*?<\/section>/gs) ?? [];

test("the longest numeric key runs across, policies are lines, and other keys make panels", () => {
  const page = reportHtml(
    resultsOf({ policy: ["a", "b"], machines: [2, 4], load: [0.5, 0.6, 0.7], seed: [1, 2] }),
  );
  const [first, second, ...more] = meanPlots(page);
  expect(more).toEqual([]);
  expect(first).toContain("Mean flow, machines 2");
  expect(first).toContain("Mean flow against load");
  expect(second).toContain("<title>b: 0.7, 23.5</title>");
});

test.for([
  [{}, 0],
  [{ policy: ["a", "b"] }, 1],
  [{ policy: ["a", "b"], "policy.serve": ["densest", null] }, 1],
  [{ machines: [1, 2, 4, 8] }, 1],
])("the grid %j has %d plots of the mean", ([axes, count]) => {
  const page = reportHtml(resultsOf(axes));
  expect(meanPlots(page)).toHaveLength(count);
  expect(page).not.toMatch(/NaN|undefined|Infinity/);
});

test("a column has one unit, chosen for its least mean", () => {
  const results = resultsOf({ load: [1, 2] }, (run) => ({
    figures: { "flow.mean": [180, 36_000][run] },
    notes: [],
  }));
  results.plan.unit = "s";
  expect(readableTable(results).map((row) => row[2])).toEqual(["Mean flow (min)", "3", "600"]);
});

test("users' text stays text", () => {
  const results = resultsOf({ policy: ["=1+1", "<script>"] }, () => ({ error: "<img>" }));
  expect(reportHtml(results)).not.toMatch(/<i>|<script|<img/);
  expect(runsCsv(results)).toContain("\n'=1+1,");
});
