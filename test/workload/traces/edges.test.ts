import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { unpack } from "../../../src/io/unpack.ts";
import { readTrace } from "../../../src/workload/traces/read-trace.ts";
import { lowerLimits } from "../../support/limits.ts";
import { packed } from "./fixtures.ts";
import { lines, load, refusal, sourceOf, swfLine } from "./support.ts";

const times = <Item>(count: number, make: (i: number) => Item) =>
  Array.from({ length: count }, (_, i) => make(i));
const rows = (count: number, row = "0,1") => lines("release,size", ...times(count, () => row));
const withColumn = (name: string, ...values) =>
  lines(`release,size,${name}`, ...values.map((value) => `0,1,${value}`));
const job = { release: 0, size: 1 };
const x = (length: number) => "x".repeat(length);
/** A table of exactly this many bytes. */
const sized = (bytes: number) => withColumn("note", x(bytes - withColumn("note", "").length));

const batsim = (jobs: number, profiles: object) =>
  JSON.stringify({ nb_res: 1, jobs: times(jobs, (id) => ({ id, subtime: 0, profile: "p0" })), profiles });
const delay = { type: "delay", delay: 1 };
const named = (count: number, make) => Object.fromEntries(times(count, (i) => [`p${i}`, make(i)]));
const nested = (depth: number) => ({
  ...named(depth + 1, (i) => ({ type: "composed", seq: [i < depth ? `p${i + 1}` : "last"] })),
  last: delay,
});

// Each row: the limits to lower, a file of some size, the greatest size that loads, and the refusal of the next.
test.for([
  ["jobs", { jobs: 5 }, rows, 5, /line 7: .*more than 5 jobs/],
  ["Batsim jobs", { jobs: 5 }, (n) => batsim(n, { p0: delay }), 5, /more than 5 jobs/],
  [
    "split jobs",
    { jobs: 5 },
    (n) => withColumn("processors", n),
    5,
    /once they are split/,
    { wide: "split" },
  ],
  [
    "selected jobs",
    { jobs: 5 },
    (n) => withColumn("user", "b", ...times(n, () => "a")),
    5,
    /5 jobs/,
    { where: { user: "a" } },
  ],
  ["skipped records", { jobs: 5 }, (n) => `${rows(n, "0,0")}0,1\n`, 5, /more than 5 records to skip/],
  ["a trace's bytes", { traceBytes: 100 }, sized, 100, /more than 100 bytes/],
  [
    "SWF jobs in parts",
    { jobsInParts: 3 },
    (n) => lines(...times(n, (id) => swfLine({ id, status: 3 }))),
    3,
    /3 jobs in parts/,
  ],
  [
    "JSON nesting",
    {},
    (n) => `{"release":0,"size":1,"a":${"[".repeat(n - 1)}${"]".repeat(n - 1)}}`,
    64,
    /64 levels/,
  ],
  [
    "columns",
    {},
    (n) => lines(`release,size${",".repeat(n - 2)}`, `0,1${",".repeat(n - 2)}`),
    32_768,
    /32,768 columns/,
  ],
  [
    "JSON keys",
    {},
    (n) => JSON.stringify([{ ...job, ...named(n - 2, () => 1) }]),
    1000,
    /1,000 different keys/,
  ],
  [
    "profiles",
    { profiles: 5 },
    (n) =>
      batsim(
        1,
        named(n, () => delay),
      ),
    5,
    /more than 5 profiles/,
  ],
  ["ids", { idCharacters: 20 }, (n) => withColumn("id", "y", x(n - 1)), 20, /ids are too long/],
  [
    "ids in a row",
    { lineBytes: 50 },
    (n) => withColumn("id", ...times(n, () => x(10))),
    20,
    /ids are too long/,
  ],
  [
    "listed machines",
    { listedMachines: 30 },
    (n) => withColumn("machines", ...times(n, () => "0 2")),
    11,
    /30 machines listed/,
  ],
  [
    "group names",
    { nameCharacters: 20 },
    (n) => withColumn("machines", x(n)),
    16,
    /20 characters of group names/,
  ],
  [
    "users' names",
    { userCharacters: 20 },
    (n) => withColumn("user", x(n), x(n)),
    19,
    /20 characters of users' names/,
  ],
  ["the greatest weight", {}, (n) => withColumn("weight", 1e18 + 128 * n), 0, /a weight is 0, or from/],
  ["the least weight", {}, (n) => withColumn("weight", 1e-18 * (1 - n * 1e-15)), 0, /a weight is 0, or from/],
  ["lines up to the header", {}, (n) => `${"# note\n\n".repeat(n - 1)}${rows(1)}`, 200, /Found no column/],
] as const)("the limit on %s holds at its edge", async ([, lowered, fileOf, most, problem, options]) => {
  lowerLimits(lowered);
  expect((await load(fileOf(most), options)).jobs).not.toEqual([]);
  expect(await refusal(fileOf(most + 1), options)).toMatch(problem);
  const skipping = await refusal(fileOf(most + 1), { ...options, skipBadRows: true });
  expect(skipping).toMatch(problem);
  expect(skipping).not.toContain("all were skipped");
});

test.for([
  ["a machine's number", (n) => withColumn("machines", n), 999_999, /limit is 1,000,000 machines/],
  ["profiles inside a job's own", (n) => batsim(1, nested(n)), 64, /nests more than 64 deep/],
] as const)("past the limit on %s, a row is bad", async ([, fileOf, most, problem]) => {
  expect((await load(fileOf(most))).jobs).toHaveLength(1);
  expect(await refusal(fileOf(most + 1))).toMatch(problem);
  expect(await refusal(fileOf(most + 1), { skipBadRows: true })).toContain("all were skipped");
});

test.for([
  ["a line", "lineBytes", (n) => withColumn("note", x(n - 4)), /record is longer/],
  ["a quoted field", "lineBytes", (n) => withColumn("note", `"\n${x(n - 7)}"`), /record is longer/],
  ["a JSON record", "lineBytes", (n) => `[{"release":0,"size":1,"note":"${x(n - 32)}"}]`, /record is longer/],
  ["blank lines", "bytesWithoutRecord", (n) => `${rows(1)}${"\n".repeat(n)}0,1\n`, /without a record/],
] as const)(
  "the limit on %s, which is checked a piece at a time, holds within a few",
  async ([, limit, fileOf, problem]) => {
    lowerLimits({ [limit]: 2 ** 18 });
    expect((await load(fileOf(2 ** 18))).jobs).not.toEqual([]);
    expect(await refusal(fileOf(2 ** 19))).toMatch(problem);
  },
);

const read = (bytes: Uint8Array) => readTrace(sourceOf(bytes));
const readPacked = (bytes: Uint8Array) => readTrace(unpack(sourceOf(bytes)));

test.for([
  ["a zip archive", "heldBytes", packed("jobs.zip"), readPacked],
  ["a file in one", "traceBytes", zipSync({ "a.csv": Buffer.from(sized(100)) }), readPacked, 100],
  ["a bzip2 file", "heldBytes", packed("jobs.csv.bz2"), readPacked],
  ["an xz file", "heldBytes", packed("jobs.csv.xz"), readPacked],
  ["a zstd file", "heldBytes", packed("jobs.csv.zst"), readPacked],
  ["a workbook", "heldBytes", packed("dates.xlsx"), read],
  ["a workbook's XML", "workbookBytes", packed("dates.xlsx"), read, 19_245],
  ["a workbook's cells", "heldCells", packed("dates.xlsx"), read, 12 + 5 * 7],
  ["a Parquet file", "heldBytes", packed("snappy.parquet"), read],
  ["a row group's cells", "heldCells", packed("snappy.parquet"), read, 2 * 4],
  ["a Parquet file's rows", "jobs", packed("snappy.parquet"), read, 3],
] as const)("the limit on %s holds at its edge", async ([, limit, bytes, reader, size = bytes.length]) => {
  lowerLimits({ [limit]: size });
  expect((await reader(bytes)).demand.jobs).toBeGreaterThan(0);
  lowerLimits({ [limit]: size - 1 });
  await expect(reader(bytes)).rejects.toThrow(/at most|which is the limit/);
});

test("a zstd window may be 128 MiB", async () => {
  const text = Buffer.from(rows(1));
  // One frame of one block, stored as it is.
  const frame = (bits: number) =>
    Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, (bits - 10) << 3, (text.length << 3) | 1, 0, 0, ...text);
  expect((await readPacked(frame(27))).demand.jobs).toBe(1);
  await expect(readPacked(frame(28))).rejects.toThrow("window of more than 128 MiB");
});

test("a weighted sum may have 2,000 characters", async () => {
  const summed = (length: number) => load(rows(1), { columns: { size: "size*2".padStart(length) } });
  expect((await summed(2000)).column("size")).toEqual([2]);
  await expect(summed(2001)).rejects.toThrow("at most 2,000 characters");
});
