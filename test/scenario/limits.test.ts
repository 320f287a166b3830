import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readInput } from "../../src/inputs/read-input.ts";
import { bytesSource } from "../../src/io/source.ts";
import { parseScenario } from "../../src/scenario/parse.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { lowerLimits } from "../support/limits.ts";
import { eventsOf } from "../support/runs.ts";

const parse = (scenario) =>
  parseScenario(typeof scenario === "string" ? scenario : JSON.stringify(scenario), "f");
const job = { release: 0, size: 1 };
const listing = (jobs, more) => ({ machines: 1, ...more, workload: { jobs } });
const yamlOf = (jobs) => `machines: 1\nworkload:\n  jobs:\n${"  - { release: 0, size: 1 }\n".repeat(jobs)}`;
const aliased = (uses) =>
  `machines: 1\nworkload:\n  jobs: [&j { release: 0, size: 1 }${", *j".repeat(uses)}]`;
const weighted = (count) =>
  `workload:\n  trace:\n    path: t\n    weights:\n${Array.from({ length: count }, (_, i) => `      q${i}: 1\n`).join("")}`;

test.each([
  ["machines", {}, (n) => listing([], { machines: n }), 1_000_000, /at most 1000000/],
  ["YAML tokens", { yamlTokens: 1000 }, yamlOf, 44, /not plain JSON.*CSV/s],
  ["YAML keys", { yamlKeys: 50 }, weighted, 50, /at most 50 keys/],
  ["JSON collections", { jsonCollections: 50 }, (n) => listing(Array(n).fill(job)), 47, /at most 50 lists/],
  [
    "values in a job",
    { scenarioValues: 50 },
    (n) => listing([{ ...job, machines: Array(n).fill(0) }]),
    46,
    /jobs\[0\] holds more than 50/,
  ],
  [
    "other values",
    { scenarioValues: 50 },
    (n) => listing([], { outages: Array(n).fill({ from: 0, to: 1 }) }),
    15,
    /scenario holds more/,
  ],
  ["the greatest weight", {}, (n) => listing([{ ...job, weight: n * 1e18 }]), 1, /at most/],
  ["the least weight", {}, (n) => listing([{ ...job, weight: 1e-18 / n }]), 1, /at least 1e-18/],
  ["beta", {}, (n) => listing([], { policy: { beta: 1 + 0.0001 / n } }), 1, /at least 1.0001/],
  ["growth", {}, (n) => listing([], { policy: { growth: 1 + 0.0001 / n } }), 1, /at least 1.0001/],
  [
    "machines in groups",
    {},
    (n) => ({
      groups: [
        { name: "a", count: 1 },
        { name: "b", count: n - 1 },
      ],
      workload: { jobs: [] },
    }),
    1_000_000,
    /more than 1000000 machines/,
  ],
  ["YAML aliases", {}, aliased, 1000, /at most 1,000 times/],
])("the limit on %s holds at its edge", (_, lowered, scenarioOf, most, message) => {
  lowerLimits(lowered);
  parse(scenarioOf(most));
  expect(() => parse(scenarioOf(most + 1))).toThrow(message);
});

test("the limit on nesting holds at its edge, though no valid scenario comes near it", () => {
  const nested = (depth) =>
    `machines: ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}\nworkload: { jobs: [] }`;
  expect(() => parse(nested(64))).toThrow(/line 1: machines/);
  expect(() => parse(nested(65))).toThrow("nested more than 64 deep");
});

test("the limit on a scenario's bytes holds at its edge", async () => {
  lowerLimits({ scenarioBytes: 100 });
  const read = (bytes) => readInput(bytesSource("f.json", JSON.stringify(listing([job])).padEnd(bytes)));
  await read(100);
  await expect(read(101)).rejects.toThrow("A scenario may be at most");
});

test("JSON too long for the YAML parser still names the job at fault", () => {
  lowerLimits({ yamlTokens: 100 });
  expect(() => parse(listing([...Array(60).fill(job), { release: 0 }]))).toThrow(
    /^f: workload.jobs\[60\].size is missing/,
  );
});

test("outages that leave a machine hardly ever up are refused at once", () => {
  const input = parse(readFileSync("test/scenario/fixtures/tiny-mttf.yaml", "utf8"));
  expect(() => prepare(input)).toThrow(/line 2: Machines would fail more than/);
  // One such machine among many is enough, since a job may be sent to it.
  expect(() => prepare(input, { machines: 1000, "outages.0.machines": 7 })).toThrow(/would fail/);
  expect(prepare(input, { policy: "random:timeout=50" }).notices).toEqual([]);
});

test("the limit on failures holds at its edge, and a notice comes well before it", () => {
  const lasting = (size) =>
    prepare(parse(listing([{ release: 0, size }], { outages: [{ mttf: 1, mttr: 1 }] })));
  expect(lasting(1e6).notices).toEqual([]);
  expect(lasting(1e9).notices).toEqual([expect.stringMatching(/about 1,000,000,000 times/)]);
  expect(() => lasting(1e9 + 1)).toThrow(/would fail/);
});

test.for(["least-work", "a", "b", "easy"])("under %s a run may last until the last tick", (policy) => {
  const ending = (last) =>
    eventsOf(listing([job, { release: last - 1, size: 1 }], { policy, resolution: 1 })).at(-1).time;
  expect(ending(2 ** 53 - 1)).toBe(2 ** 53 - 1);
  expect(() => ending(2 ** 53)).toThrow(/more ticks than can be counted.*--resolution 10/s);
});

test("a list with more faults than can be collected is still an error of the input", () => {
  const groups = Array(100_000).fill({});
  lowerLimits({ yamlTokens: 100 });
  expect(() => parse({ groups, workload: { jobs: [] } })).toThrow(
    /wrong throughout|groups\[0\].name is missing/,
  );
});
