import { expect, test } from "vitest";
import { inspect } from "../../src/inputs/inspect.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { readInput } from "../../src/inputs/read-input.ts";
import { bytesSource } from "../../src/io/source.ts";

const inspected = async (text: string, settings = {}) =>
  inspect(await readInput(bytesSource("trace", text)), settings);

/** Three jobs of 100 s on 60 processors each. They waited 0, 30 and 0 s, so the first two overlap. */
const WIDE = `; MaxNodes: 25
; MaxProcs: 100
1 0 0 100 60 -1 -1 -1 -1 -1 1 1 1 1 1 1 -1 -1
2 50 30 100 60 -1 -1 -1 -1 -1 1 1 1 1 1 1 -1 -1
3 200 0 100 60 -1 -1 -1 -1 -1 1 1 1 1 1 1 -1 -1
`;

test("wide jobs are counted in processors, and never make the cluster idle", async () => {
  const { processors, recordedWait, offeredLoad, notices } = await inspected(WIDE);
  expect(processors).toEqual({ count: 100, widest: 60, busy: 90, offeredLoad: 0.9, recordedPeak: 120 });
  expect(recordedWait).toEqual({ jobs: 3, min: 0, p50: 0, p95: 30, p99: 30, max: 30, mean: 10 });
  expect(offeredLoad).toBe(0.06);
  expect(notices).toEqual([expect.stringContaining("--policy easy")]);
  expect((await inspected(WIDE, { machines: 180 })).processors).toMatchObject({ offeredLoad: 0.5 });
});

test("a trace of no stated size still points to batch policies", async () => {
  const { processors, notices } = await inspected("release,size,processors\n0,10,4\n10,10,1\n");
  expect(processors).toEqual({ count: null, widest: 4, busy: 5, offeredLoad: null, recordedPeak: null });
  expect(notices).toEqual([expect.stringContaining("--policy easy")]);
});

test("a batch scenario is not told to use a batch policy", async () => {
  expect(inspect(await loadInput("backfill"), {})).toMatchObject({ processors: { count: 8 }, notices: [] });
});

test("jobs of one processor and no recorded start add nothing", async () => {
  expect(await inspected("release,size\n0,1\n")).toMatchObject({ processors: null, recordedWait: null });
});

test("sizes are said to be rounded only if a run would round them", async () => {
  expect((await inspected("release,size\n0,1\n", { machines: 1 })).notices).toEqual([]);
  expect((await inspected("release,size\n0,1e-7\n")).notices).toEqual([
    expect.stringContaining("--resolution"),
  ]);
});
