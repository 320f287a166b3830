import { expect, test } from "vitest";
import { prepare } from "../../src/scenario/prepare.ts";
import { validateScenario } from "../../src/scenario/validate.ts";

const jobs = [{ release: 0, size: 1 }];

test.each([
  [1, { policy: "a" }],
  [1, { policy: { name: "b", serve: "densest", standIns: false } }],
  [1, { policy: { name: "shed-largest", cap: 3, timeout: 9, workBudget: 0.1 } }],
  [
    1,
    {
      unit: "ms",
      outages: [
        { from: 1, to: 2 },
        { mttf: 9, mttr: 1 },
      ],
    },
  ],
  [1, { machines: undefined, groups: [{ name: "fast", count: 2, speed: 2 }] }],
  [2, { policy: { name: "b", standIns: true } }],
  [2, { policy: { name: "greedy", shed: "largest" } }],
  [2, { policy: "fcfs" }],
  [2, { workload: { jobs: [{ ...jobs[0], user: "ada" }] } }],
])("a run takes log version %i, the oldest that holds %j", (version, keys) => {
  const { setup } = prepare({ scenario: validateScenario({ machines: 2, workload: { jobs }, ...keys }) });
  expect(setup.version).toBe(version === 1 ? undefined : version);
});
