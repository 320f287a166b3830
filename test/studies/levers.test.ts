import { describe, expect, test, vi } from "vitest";
import { command as run } from "../../src/cli/run.ts";
import { load } from "../../src/index.ts";
import { verdictOn } from "../../src/render/advice/verdict.ts";
import { adviseOn } from "../../src/studies/advise/advise.ts";
import { estimate, MEAN, P99 } from "../../src/studies/advise/resample.ts";
import { needTrace } from "../support/needs.ts";
import { eventsOf, jobRows } from "../support/runs.ts";
import { advise, BUSY, compare, listed } from "./comparisons.ts";

const RECORDINGS = "test/fixtures/recordings";
const INPUTS = "test/fixtures/inputs";

const adviseFile = async (path, options = {}, [flags, trace] = [[], undefined]) =>
  adviseOn(await load(path, trace), { budgets: [0.05], inputArgs: [path, ...flags], ...options });

/** The summary that `flowshed` prints for some arguments. It runs in this process, since there are dozens. */
async function printedBy([name, ...args]: string[]) {
  expect(name).toBe("run");
  const output = [];
  const spies = [
    vi.spyOn(process.stderr, "write").mockReturnValue(true),
    vi.spyOn(process.stdout, "write").mockImplementation((chunk) => output.push(chunk) > 0),
    vi.spyOn(process.stdout, "once").mockReturnThis(),
  ];
  await run.exitOverride().parseAsync(args, { from: "user" });
  for (const spy of spies) spy.mockRestore();
  return JSON.parse(output.join(""));
}

const FIGURES = {
  "wait.mean": ({ wait }) => wait.mean,
  "latency.p99": ({ requests, flow }) => (requests?.latency ?? flow).p99,
  failedShare: ({ requests, rejected }) => (requests ? 1 - requests.successShare : rejected.countShare),
};

async function expectRepeatable({ levers }) {
  expect(levers.length).toBeGreaterThan(1);
  const changes = levers.map(({ change }) => change);
  expect(changes).toEqual(changes.toSorted((a, b) => a - b));
  for (const lever of levers) {
    for (const { args, value } of [lever, lever.otherEnd ?? []].flat())
      expect(FIGURES[lever.figure](await printedBy(args)), args.join(" ")).toBeCloseTo(value, 9);
    expect(lever.change).toBeGreaterThanOrEqual(Math.max(lever.statedChange ?? -1, lever.interval[0]));
    expect(lever.change).toBeLessThanOrEqual(lever.interval[1]);
  }
}

const ofKind = ({ levers }, kind) => levers.find((lever) => lever.kind === kind);

describe("resampling", () => {
  const blocks = (...lists) => lists.map((values) => Float64Array.from(values));

  test("a figure counts a block as often as it is drawn", () => {
    const parts = blocks([1, 2, 3], Array(97).fill(0));
    expect([MEAN(parts)([2, 1]), P99(parts)([1, 1]), P99(parts)([1, 3]), P99(parts)([1, 0])]).toEqual([
      12 / 103,
      2,
      1,
      3,
    ]);
  });

  test("a gain in every block is sure however the blocks differ, and a gain in one is not", () => {
    const before = Array.from({ length: 20 }, (_, i) => [(i + 1) ** 2]);
    const interval = (after) =>
      estimate(MEAN, { before: blocks(...before), after: blocks(...after) }, 1).interval;
    expect(interval(before.map(([wait]) => [wait / 2]))).toEqual([-0.5, -0.5]);
    const [low, high] = interval(before.with(19, [0]));
    expect([low < -0.14, high]).toEqual([true, 0]);
  });
});

test("a lever's figures by user are those of its two runs, over the jobs that both completed", async () => {
  const advice = await advise(BUSY, { budgets: [0.05], price: 3 });
  const shed = ofKind(advice, "shed");
  const [before, after] = ["easy", advice.options[0].policy].map((policy) =>
    jobRows(eventsOf(BUSY, { settings: { policy } })),
  );
  const [{ name }] = shed.users;
  const kept = new Set(after.flatMap(({ id, reason, user }) => (reason || user !== name ? [] : id)));
  const mean = (rows) =>
    rows.reduce((sum, { id, wait }) => sum + (kept.has(id) ? Number(wait) : 0), 0) / kept.size;
  expect(shed.users[0]).toEqual({
    name,
    jobs: kept.size,
    before: expect.closeTo(mean(before)),
    after: expect.closeTo(mean(after)),
  });
  expect(shed.change).toBeCloseTo(advice.options[0].wait.mean / advice.options[0].waitUnshed.mean - 1);
  const hours = after.reduce(
    (sum, { reason, size, processors }) => sum + (reason ? (size * (processors || 1)) / 3600 : 0),
    0,
  );
  expect(shed.sentElsewhere).toMatchObject({ work: expect.closeTo(hours), cost: expect.closeTo(3 * hours) });

  const { lengths } = advice.levers.find(({ label }) => label === "shortest request first");
  expect([lengths[0], lengths.at(-1)].map((group) => group.after > group.before)).toEqual([false, true]);
});

describe("on what a real Slurm recorded", () => {
  test("GPUs beat processors, and the cause is known before any lever is tried", async () => {
    const order = [];
    const advice = await adviseFile(`${RECORDINGS}/slurm/gpu.txt`, {
      onCause: () => order.push("cause"),
      pace: () => void order.push("run"),
    });
    expect(order.slice(0, 2)).toEqual(["cause", "run"]);
    expect(advice).toMatchObject({
      guessed: { machines: true, gpus: true },
      levers: { 0: { kind: "gpus", outcome: "helps" } },
    });
    expect(ofKind(advice, "machines").outcome).toBe("unclear");
    expect(ofKind(advice, "limits")).not.toHaveProperty("statedChange");
    await expectRepeatable(advice);
  });

  test("doubling limits that the cluster never had is not said to harm it", async () => {
    const { interval, outcome } = ofKind(await adviseFile(`${RECORDINGS}/slurm/maintenance.txt`), "limits");
    expect([interval[0] > 0, outcome]).toEqual([true, "unclear"]);
  });

  test.each([
    { machines: 32, limit: "user:jobs=3" },
    { machines: 24, demand: 1.2, "limit.user:jobs": 3, seed: 2 },
  ])("limits that are stated have both ends, with %j", async (settings) => {
    const advice = await adviseFile(`${RECORDINGS}/slurm/base.txt`, { settings });
    expect(ofKind(advice, "limits").statedChange).toBeLessThan(0);
    expect(verdictOn(advice).join().includes("the demand that you gave (480 jobs)")).toBe(
      "demand" in settings,
    );
    await expectRepeatable(advice);
  });
});

test("on a cluster that its limits hold back, they are the best lever", async (context) => {
  const advice = await adviseFile(needTrace(context, "sacct-no-header.log"));
  expect(advice.levers[0]).toMatchObject({
    kind: "limits",
    model: "fitted",
    change: expect.closeTo(-0.73, 1),
  });
  expect(verdictOn(advice).join(" ")).toContain("only inferred");
});

describe("a target", () => {
  test("is led by a count from which all that were tried hold", async () => {
    const advice = await adviseFile("campus", { target: "wait.p99=4h" });
    const { machines, missedAgainAt, counts, recommended } = advice.target;
    expect([machines, counts[0].machines]).toEqual([202, 216]);
    expect(missedAgainAt).toContain(215);
    for (const { tried } of counts)
      expect(tried.filter(({ machines, value }) => machines >= recommended && value > 4 * 3600)).toEqual([]);
    expect(verdictOn(advice)[0]).toContain(
      `takes ${Math.max(...counts.map((count) => count.machines))} processors`,
    );
  });

  test("is not met as now if the record missed it", async () => {
    const jobs = [0, 10, 90].map((recordedStart) => ({ recordedStart }));
    const { target } = await advise(listed(1, ...jobs), {
      target: "wait.max=60",
      policy: { spec: "conservative" },
    });
    expect(target).toMatchObject({ now: 20, machines: 1, recorded: 90, recommended: 2 });
  });

  test("keeps a skipped job out of the larger clusters", async () => {
    const options = { settings: { machines: 2 }, target: "wait.max=1" };
    const { target, unshed, notices } = await adviseFile(`${INPUTS}/advise-too-wide.csv`, options);
    expect([target.machines, target.recommended]).toEqual([6, 6]);
    expect(await printedBy(target.args)).toMatchObject({ jobs: { arrived: 3 }, wait: { max: 0 } });
    expect([unshed.offeredLoad, notices.at(-1)]).toEqual([30, expect.stringContaining("3,000%")]);
  });

  test("is repeated by its command where a load set the jobs' rate", async () => {
    const advice = await adviseFile(`${INPUTS}/advise-generated-load.yaml`, {
      settings: { load: 0.95 },
      target: "wait.mean=1",
    });
    expect((await printedBy(advice.target.args)).wait.mean).toBeCloseTo(0.934, 3);
    await expectRepeatable(advice);
  });
});

test("partitions that a load sized get advice", async () => {
  const reading = [["--partitions"], { partitions: true }];
  await expectRepeatable(
    await adviseFile(`${INPUTS}/advise-partitions-load.csv`, { settings: { load: 0.5 } }, reading),
  );
});

test("advice and a comparison both count the jobs still running, and call a guessed size a guess", async () => {
  const path = "test/fixtures/cases/sacct-early-long-jobs.txt";
  const [advice, comparison] = [await adviseFile(path), await compare(path, ["easy"])];
  for (const { notes, notices } of [advice, comparison]) {
    expect(notes).toContain("No figure counts 4 skipped records: 4 still-running.");
    expect(notices.join()).not.toMatch(/look low/);
  }
  expect([advice.guessed.machines, comparison.isSizeGuessed]).toEqual([true, true]);
});

describe("a service", () => {
  test("that its log shows needs 5 servers for a p99 of 1 s, and has levers that fail none", async () => {
    const advice = await adviseFile(`${RECORDINGS}/service/hidden-16.log.gz`, { target: "flow.p99=1s" });
    expect(advice.target).toMatchObject({
      machines: 5,
      recommended: 5,
      recorded: expect.closeTo(1.32, 1),
      metBy: ["one shared queue"],
    });
    expect(advice.levers.flatMap(({ failedShare, label }) => (failedShare > 0 ? [] : label))).toEqual([
      "1 more server (+25%)",
      "one shared queue",
      "newest first (LIFO)",
    ]);
    expect(advice.levers.at(-1).outcome).toBe("harms");
    expect(advice.levers.flatMap(({ args }) => args).join(" ")).not.toMatch(/shed=|least-work|densest/);
    expect((await printedBy(advice.headroom.args)).flow.p99).toBeLessThanOrEqual(1);
    await expectRepeatable(advice);
  });

  test("in a retry storm has a lever with which at least 88% succeed", async () => {
    const settings = { machines: 4, slots: 4, clients: "timeout=2s:retries=2:backoff=200ms" };
    const advice = await adviseFile("test/machines/clients/fixtures/spike-retries.csv.gz", { settings });
    expect(advice.levers).toHaveLength(8);
    expect(advice.levers[0].value).toBeLessThanOrEqual(0.12);
    expect(advice.spike).toMatchObject({
      added: null,
      recovery: "collapsed",
      curedBy: expect.arrayContaining([advice.levers[0].label]),
    });
    expect(verdictOn(advice)[0]).toMatch(/failures fall from 76.\d% to [\d.]+%/);
    expect(advice.spike.curedBy).not.toContain("one shared queue");
    await expectRepeatable(advice);
  });

  test("that is calm has room to grow, and is told whether a spike would bring it down", async () => {
    const generate = {
      duration: 100,
      arrivals: { process: "poisson", load: 0.6 },
      size: { distribution: "exponential", mean: 0.2 },
    };
    const calm = (retries) => ({
      machines: 1,
      slots: 4,
      unit: "s",
      clients: { timeout: 3, retries },
      workload: { generate },
    });
    const [patient, eager] = [await advise(calm(0)), await advise(calm(4))];
    expect(patient.headroom.factor).toBeGreaterThan(1.1);
    expect(patient.headroom.factor).toBeLessThan(1 / 0.6);
    expect([patient.spike.recovery, eager.spike.recovery]).toEqual(["recovered", "collapsed"]);
  });
});
