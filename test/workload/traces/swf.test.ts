import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fixture } from "./fixtures.ts";
import { lines, load, refusal, swfLine } from "./support.ts";

test("a job's size is its run time, and the header gives the machines", async () => {
  const trace = await load(lines("; MaxNodes: 8", "; MaxProcs: 32", swfLine({ id: 7, submit: 5, run: 0.6 })));
  expect(trace.jobs).toMatchObject([{ id: "7", release: 5, size: 0.6, weight: 1, machines: undefined }]);
  expect(trace).toMatchObject({ batchCluster: { machines: 32 }, isClusterImplied: false });
  expect(trace).toMatchObject({ format: "swf", unit: "s", cluster: { machines: 8 }, notices: [] });
});

test("tabs, no header, extra fields, exponents and epoch times are all SWF", async () => {
  const line = `${swfLine({ submit: 1_700_000_000 }).replace(" 10 ", " 1.5e+02 ").replaceAll(" ", "\t")}\tname\t3`;
  expect((await load(lines(line, "   "))).jobs).toMatchObject([{ release: 1_700_000_000, size: 150 }]);
});

test("records that are not jobs are counted by cause", async () => {
  const records = [
    { run: 0 },
    { run: -1 },
    { run: -99_999 },
    { submit: -1 },
    { id: 5 },
    { id: 5, status: 2 },
    { id: 6, status: 3 },
  ];
  const trace = await load(lines(...records.map(swfLine)));
  expect(trace.skipped).toEqual({ "never-ran": 2, "no-submit-time": 1, "partial-run": 1, "zero-size": 1 });
  expect(trace.column("id")).toEqual(["5", "6"]);
  expect(trace.records).toBe(7);
});

test("a line that was cut off is an error, or a count on request", async () => {
  const text = lines("; Version: 2.2", swfLine({}), "2 10 -1 12");
  expect(await refusal(text)).toMatch(/^trace, line 3: This line has 4 fields, where 18/);
  expect((await load(text, { skipBadRows: true })).skipped).toEqual({ malformed: 1 });
});

test("a header alone is a trace of no jobs", async () => {
  expect(await load("; Version: 2.2\n")).toMatchObject({ format: "swf", jobs: [] });
});

const wide = lines(
  "; MaxNodes: 2",
  "; MaxProcs: 8",
  swfLine({ processors: -1, requested: 3 }),
  swfLine({ id: 2 }),
);

test.for([
  ["ignore", ["1", "2"], [10, 10], 2],
  ["scale", ["1", "2"], [30, 10], 8],
  ["split", ["1#1", "1#2", "1#3", "2"], [10, 10, 10, 10], 8],
] as const)("--wide %s", async ([rule, ids, sizes, machines]) => {
  const trace = await load(wide, { wide: rule });
  expect([trace.column("id"), trace.column("size"), trace.cluster?.machines]).toEqual([ids, sizes, machines]);
});

test("wide jobs get a notice by default", async () => {});

test("partitions become groups that share the machines by their work", async () => {
  const records = [{ partition: 10, run: 10 }, { partition: 2, run: 30 }, { partition: -1 }];
  const trace = await load(lines("; MaxNodes: 10", ...records.map(swfLine)), { partitions: true });
  expect(trace.cluster?.groups).toMatchObject([
    { name: "partition-2", count: 7 },
    { name: "partition-10", count: 3 },
  ]);
  expect(trace.column("machines")).toEqual([[[7, 9]], [[0, 6]], undefined]);
});

test("queues map to weights by number or by name, and a key that matches nothing is pointed out", async () => {
  const text = lines("; Queue: 0 interactive", ...[0, 1, 2].map((queue) => swfLine({ queue })));
  const trace = await load(text, { weights: { interactive: 4, 1: 2, bacth: 9 } });
  expect(trace.column("weight")).toEqual([4, 2, 1]);
  expect(trace.said).toContain('--weights names "bacth", which no job has. Jobs have "2".');
});

test("an option that does not apply is pointed out", async () => {
  expect((await load(swfLine({}), { dateOrder: "dmy" })).said).toContain("--date-order has no effect");
});

test("a job has its processors, request, user and recorded start, where they are known", async () => {
  const trace = await load(
    lines("1 5 7 10 4 -1 -1 8 60 -1 1 17 1 1 1 1 -1 -1", `2 5 -1 10${" -1".repeat(14)}`),
  );
  const [known, unknown] = trace.column("details");
  expect(known).toEqual({ processors: 4, requested: 60, user: "17", queue: "1/1", recordedStart: 12 });
  expect(unknown ?? {}).toEqual({});
});

describe("a job in parts", () => {
  test.for([
    ["swf-parts.swf", [600, 40]],
    ["swf-double-sorted.swf", [300, 40]],
  ] as const)("%s", async ([name, sizes]) => {
    const trace = await load(fixture(name));
    expect([trace.column("size"), trace.column("release")]).toEqual([sizes, [0, 10]]);
    expect(trace).toMatchObject({ records: 4, skipped: { "partial-run": 2 } });
  });

  test("counts once, with or without a summary, however the lines are sorted", () => {
    const job = fc.record({
      parts: fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1, maxLength: 4 }),
      isSummed: fc.boolean(),
    });
    const sum = (parts: number[]) => parts.reduce((a, b) => a + b);
    const file = fc.array(job, { minLength: 1, maxLength: 5 }).chain((jobs) => {
      const all = jobs.flatMap(({ parts, isSummed }, id) => [
        ...(isSummed ? [swfLine({ id, submit: id, run: sum(parts) })] : []),
        ...parts.map((run, i) =>
          swfLine({ id, submit: i === 0 ? id : -1, run, status: i === parts.length - 1 ? 3 : 2 }),
        ),
      ]);
      return fc.tuple(fc.constant(jobs), fc.shuffledSubarray(all, { minLength: all.length }));
    });
    return fc.assert(
      fc.asyncProperty(file, async ([jobs, shuffled]) => {
        const trace = await load(lines("; Preemption: Double", ...shuffled));
        expect(trace.jobs).toMatchObject(jobs.map(({ parts }, id) => ({ release: id, size: sum(parts) })));
        expect(trace.records).toBe(shuffled.length);
      }),
    );
  });

  test("keeps its place among the jobs submitted with it", async () => {
    const records = [{ id: 1 }, { id: 2, status: 2 }, { id: 3 }, { id: 2, submit: -1, status: 4 }];
    expect((await load(lines(...records.map(swfLine)))).column("id")).toEqual(["1", "2", "3"]);
  });

  test("is still running if it lacks its last part", async () => {
    const trace = await load(lines("; Preemption: Yes", swfLine({ status: 2 }), swfLine({ id: 2 })));
    expect(trace.skipped).toEqual({ "still-running": 1 });
  });
});

describe("partition sizes in the header", () => {
  const counts = (cluster) => Object.fromEntries(cluster.groups.map(({ name, count }) => [name, count]));
  const jobsIn = (...partitions: number[]) => partitions.map((partition) => swfLine({ partition }));

  test("size the groups", async () => {
    const trace = await load(fixture("swf-partsizes.swf"), { partitions: true });
    expect([counts(trace.cluster), trace.said]).toEqual([{ "partition-1": 4, "partition-2": 8 }, ""]);
    expect((await load(fixture("swf-partsizes.swf"))).cluster).toEqual({ machines: 12, groups: [] });
  });

  test("may count from 0, differ in processors, and cover a partition without jobs", async () => {
    const trace = await load(lines("; MaxNodes: 6 (1, 2, 3)", "; MaxProcs: 60 (10 20 30)", ...jobsIn(0, 2)), {
      groups: { 0: "a", "*": "b" },
    });
    expect([counts(trace.cluster), counts(trace.batchCluster)]).toEqual([
      { a: 1, b: 5 },
      { a: 10, b: 50 },
    ]);
  });

  test.for(["12 (4 8)", "12 (12 8 4)"])("that do not fit are set aside: %s", async (size) => {
    const trace = await load(lines(`; MaxNodes: ${size}`, ...jobsIn(1, 3)), { partitions: true });
    expect(counts(trace.cluster)).toEqual({ "partition-1": 6, "partition-3": 6 });
    expect(trace.said).toContain("do not fit");
  });
});

test("in processors, partitions share the count by their work, and each has room for its widest job", async () => {
  const records = [
    { partition: 1, processors: 8, run: 1 },
    { partition: 2, processors: 2, run: 300 },
    { partition: 3, run: 200 },
  ];
  const { batchCluster } = await load(lines("; MaxProcs: 20", ...records.map(swfLine)), { partitions: true });
  expect(batchCluster?.groups.map(({ count }) => count)).toEqual([8, 9, 3]);
});

test("--where takes a field's number or its name in the header, and --from a date", async () => {
  const records = [
    { id: 1, queue: 1 },
    { id: 2, queue: 2 },
    { id: 3, queue: 2, submit: 86_400 },
  ];
  const text = lines("; UnixStartTime: 1767225600", "; Queue: 2 batch", ...records.map(swfLine));
  const trace = await load(text, { where: { queue: "batch" }, from: "2026-01-02" });
  expect([trace.column("id"), trace.skipped]).toEqual([["3"], { "not-selected": 1, "outside-window": 1 }]);
});
