import { describe, expect, test } from "vitest";
import { readInput } from "../../src/inputs/read-input.ts";
import { bytesSource } from "../../src/io/source.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { resize } from "../../src/workload/cluster-size.ts";

const JOBS = "workload:\n  jobs:\n    - {release: 0, size: 9}\n    - {release: 1, size: 9}\n";
const stage = (keys) =>
  `machines: 2\nworkload:\n  generate:\n    count: 5\n${keys.map((key) => `    ${key}\n`).join("")}`;
const POISSON = "arrivals: {process: poisson, rate: 1}";

const runOf = async (text, settings) => prepare(await readInput(bytesSource("s.yaml", text)), settings);

describe("a fault is reported with its line, cause and remedy", () => {
  test.each([
    [
      `# hello\nmachins: 2\n${JOBS}`,
      'line 2: The scenario has an unknown key "machins".\nDid you mean "machines"?',
    ],
    [
      `machines: 2\npolicy:\n  epsilom: 0.1\n${JOBS}`,
      'line 3: policy has an unknown key "epsilom".\nDid you mean "epsilon"?',
    ],
    [
      `machines: 2\npolicy: {name: conservative, colour: 1}\n${JOBS}`,
      'line 2: policy has an unknown key "colour".\nUse one of: times, cap, timeout, shed, budget, workBudget.',
    ],
    [
      `machines: 2\n${JOBS}    - {release: 2, sise: 1}`,
      'line 6: workload.jobs[2] has an unknown key "sise".\nDid you mean "size"?',
    ],
    [
      `machines: 2\n${JOBS}    - {release: 2}`,
      "line 6: workload.jobs[2].size is missing.\nAdd it, as a number.",
    ],
    [
      `machines: 2\n${JOBS}    - {release: 2, size: -1}`,
      "line 6: workload.jobs[2].size is -1.\nMake it more than 0.",
    ],
    [`machines: 2\n${JOBS}    - {release: 2, size: 1, machines: [2]}`, "line 6: There is no machine 2"],
    [`machines: 2.5\n${JOBS}`, "line 1: machines is 2.5.\nMake it a whole number."],
    [`machines: 2000000\n${JOBS}`, "line 1: machines is 2000000.\nMake it at most 1000000."],
    [`machines: 2\nnorm: .inf\n${JOBS}`, "line 2: norm is Infinity.\nMake it a number."],
    [`machines: 2\npolicy: {epsilon: 1}\n${JOBS}`, "line 2: policy.epsilon is 1.\nMake it less than 1."],
    [
      `machines: 2\npolicy: least_work\n${JOBS}`,
      'line 2: policy is "least_work".\nDid you mean "least-work"?',
    ],
    [
      `machines: 2\npolicy: {name: ./x.mjs}\n${JOBS}`,
      "line 2: policy.name names a file, and a scenario never runs code.",
    ],
    [
      `machines: 2\npolicy: {epsilon: 0.1, budget: 0.1}\n${JOBS}`,
      "line 2: policy has both epsilon and budget.",
    ],
    [`machines: 2\npolicy: {name: b, serve: fifo}\n${JOBS}`, "line 2: Policy b cannot serve fifo."],
    [`machines: 2\noutages: [{from: 1}]\n${JOBS}`, "line 2: outages[0] needs from and to"],
    [`machines: 2\n${JOBS}---\nmachines: 3`, "line 6: A second YAML document starts here."],
    [`machines: 2\noutages: [{mttf: 1e-9, mttr: 1e-9}]\n${JOBS}`, "line 2: Machines would fail more than"],
    ["machines: 2\nworkload: {}", "line 2: workload needs exactly one of jobs, trace, generate."],
    [`machines: 2\nmachines: 3\n${JOBS}`, "line 2: This is not valid YAML or JSON"],
    [
      stage(["arrivals: {process: poison, rate: 1}", "size: 1"]),
      'line 5: workload.generate.arrivals.process is "poison".\nDid you mean "poisson"?',
    ],
    [
      stage([POISSON, "size: {distribution: exponential, maen: 1}"]),
      'line 6: workload.generate.size has an unknown key "maen".\nDid you mean "mean"?',
    ],
    [
      stage([POISSON, "size: {mean: 1}"]),
      "line 6: workload.generate.size.distribution is missing.\nUse one of: fixed, uniform",
    ],
    [
      stage([POISSON, "size: 1", "machines: {randon: 1}"]),
      'line 7: workload.generate.machines has an unknown key "randon"',
    ],
    [
      '{"machines": 2,\n "nrom": 1,\n "workload": {"jobs": []}}',
      'line 2: The scenario has an unknown key "nrom".\nDid you mean "norm"?',
    ],
    [`machines: 2\nworkload: ${"[".repeat(100_000)}`, "line 2: The scenario is nested more than 64 deep."],
  ])("%#", async (text, message) => {
    await expect(runOf(text)).rejects.toThrow(`s.yaml, ${message}`);
  });

  test("aliases that multiply are refused", async () => {
    const levels = Array.from({ length: 12 }, (_, i) => `  - &n${i + 1} [${Array(9).fill(`*n${i}`)}]\n`);
    await expect(runOf(`machines: 1\nworkload:\n  - &n0 [x]\n${levels.join("")}`)).rejects.toThrow("aliases");
  });

  test("a missing machine count", async () => {
    await expect(runOf(JOBS)).rejects.toThrow("s.yaml: The input does not say how many machines");
  });
});

describe("constants", () => {
  test("follow from ε and the norm", async () => {
    const { setup } = await runOf(`machines: 1\nnorm: 2\npolicy: b\n${JOBS}`);
    expect(setup.policy).toEqual({
      name: "b",
      epsilon: 0.1,
      alpha: 16_000,
      beta: 20,
      growth: 4.472135955,
      tolerance: 7,
      patience: 1.6e8,
      serve: "follow-plan",
    });
  });

  test("that cannot work, or do nothing, get a notice", async () => {
    const { notices } = await runOf(`machines: 1\npolicy: {epsilon: 0.2, cap: 3}\n${JOBS}`);
    expect(notices).toEqual([
      "cap has no effect under policy a.",
      expect.stringContaining("too-many-rejections"),
    ]);
  });
});

describe("settings", () => {
  const text = `groups: [{name: cpu, count: 6}, {name: gpu, count: 2}]\npolicy: {name: b, budget: 0.5, alpha: 3, serve: densest}\n${JOBS}`;

  test("a new policy keeps the keys that mean the same to it", async () => {
    expect((await runOf(text, { policy: "a" })).setup.policy).toMatchObject({
      name: "a",
      budget: 0.5,
      alpha: 3,
    });
    const run = await runOf(text, { policy: "least-work:cap=4" });
    expect(run.setup.policy).toEqual({ name: "least-work", serve: "fifo", cap: 4 });
    expect(run.notices).toEqual([]);
  });

  test("ε displaces a budget", async () => {
    const { policy } = (await runOf(text, { "policy.epsilon": 0.05 })).setup;
    expect(policy).toMatchObject({ epsilon: 0.05, budget: undefined, serve: "densest" });
  });

  test("a machine count or a load resizes the groups", async () => {
    const counts = async (settings) => (await runOf(text, settings)).setup.groups.map(({ count }) => count);
    expect(await counts({ machines: 4 })).toEqual([3, 1]);
    expect(await counts({ load: 0.9 })).toEqual([15, 5]);
  });

  test("a key may go through a list", async () => {
    const { workload } = await runOf(text, { "workload.jobs.1.size": 2 });
    expect([...workload.jobs()].map(({ size }) => size)).toEqual([9, 2]);
    await expect(runOf(text, { "workload.jobs.size": 2 })).rejects.toThrow("goes through a list of 2");
  });

  test("a misspelt one is an error", async () => {
    await expect(runOf(text, { "policy.alpah": 2 })).rejects.toThrow('Did you mean "alpha"?');
  });

  test("resizing leaves every group a machine", () => {
    const groups = [1000, 1, 1].map((count, i) => ({ name: `g${i}`, count, speed: 1 }));
    expect(resize({ machines: 1002, groups }, 5).groups.map(({ count }) => count)).toEqual([3, 1, 1]);
    expect(() => resize({ machines: 1002, groups }, 2)).toThrow("3 groups cannot share 2 machines");
  });
});
