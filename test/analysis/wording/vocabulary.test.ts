import { expect, test } from "vitest";
import { phaseChart } from "../../../machines/dispatchers/phases/chart.ts";
import {
  describePolicy,
  processorsInWords,
  STATE_IN_WORDS,
} from "../../../src/analysis/wording/vocabulary.ts";
import { resolvePolicy } from "../../../src/scenario/resolve-policy.ts";

test("the chart describes its states in the words that every output uses", () => {
  const described = Object.values(phaseChart.root.states).map(({ key, description }) => [key, description]);
  expect(Object.fromEntries(described)).toEqual(STATE_IN_WORDS);
});

test.each([
  [{ name: "easy" }, "easy"],
  [
    { name: "easy", order: "shortest", backfill: "shortest", times: "exact" },
    "easy (shortest first, backfills shortest first, exact times)",
  ],
  [
    { name: "greedy", shed: "priced", budget: 0.05, workBudget: 0.1, cap: 3 },
    "greedy (shed priced, budget 0.05, work budget 0.1, cap 3)",
  ],
  [{ name: "b", serve: "densest", standIns: true }, "b (ε 0.1, densest first, stand-ins)"],
])("%j is described with its keys", (choice, words) => {
  expect(describePolicy({ policy: resolvePolicy(choice, 1) })).toBe(words);
});

test.each([
  ["s", "shared-queue (max wait 500 ms, timeout 2 min)"],
  [undefined, "shared-queue (max wait 0.5, timeout 120)"],
])("a policy's lengths of time are given in the unit %s", (unit, words) => {
  const policy = resolvePolicy({ name: "shared-queue", maxWait: 0.5, timeout: 120 }, 1);
  expect(describePolicy({ policy, unit })).toBe(words);
});

test("scattered processors are counted past the first few ranges", () => {
  expect(processorsInWords([0, 2, 4, 6, 8, [10, 12], 14, [16, 19]])).toBe(
    "processors 0 2 4 6 8 10-12 and 5 more",
  );
});
