import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { simulate, summarise } from "../../src/index.ts";
import { needTrace } from "../support/needs.ts";
import { eventsOf, jobRows, phaseRows, rowsOf } from "../support/runs.ts";

const read = (name) => readFileSync(`test/engine/fixtures/${name}`, "utf8");
const cases = readdirSync("test/engine/fixtures").flatMap((file) => /^(\w+)\.json$/.exec(file)?.[1] ?? []);

test("there are fifteen reference cases", () => expect(cases).toHaveLength(15));

test.each(cases)("case %s matches to the tick", (name) => {
  const events = eventsOf(JSON.parse(read(`${name}.json`)));
  const phases = phaseRows(events);
  expect(jobRows(events)).toMatchObject(rowsOf(read(`${name}.jobs.csv`)));
  expect(phases.pop().ending).toBe("open");
  expect(phases).toMatchObject(rowsOf(read(`${name}.phases.csv`)));
});

test.for([
  { policy: "a", rejected: 1142, mean: 3403.0, phases: { good: 506, bad: 576 } },
  { policy: "b", rejected: 829, mean: 2985.7, phases: {} },
])("the NASA log on 2 machines under $policy", async ({ policy, rejected, mean, phases }, context) => {
  const trace = needTrace(context, "NASA-iPSC-1993-3.1-cln.swf.gz");
  const summary = await summarise(simulate(trace, { settings: { machines: 2, policy } }));
  expect(summary).toMatchObject({ jobs: { arrived: 18_066, skipped: 173, rejected }, phases });
  expect(summary.flow.mean).toBeCloseTo(mean, 1);
});
