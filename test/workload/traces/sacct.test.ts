import { expect, test } from "vitest";
import { lines, load, refusal, utc } from "./support.ts";

const HEADER = ["JobID", "JobName", "Partition", "Submit", "Start", "End", "Elapsed", "NCPUS", "State"];
const [T0, T1, T2] = ["2026-03-04T10:00:00", "2026-03-04T10:00:30", "2026-03-05T12:03:34"];
const ROWS = [
  ["1", "my job", "gpu", T0, T1, T2, "1-02:03:04", "4", "COMPLETED"],
  ["1.batch", "batch", "", T1, T1, T2, "1-02:03:04", "4", "COMPLETED"],
  ["2_4", '"quoted', "cpu", T1, T1, T2, "02:03", "1", "FAILED"],
  ["2_[5-84]", "array", "cpu,gpu", T1, "Unknown", "Unknown", "00:00:00", "1", "PENDING"],
  ["3+0", "données", "cpu", T1, T1, T2, "00:00:07", "2K", "TIMEOUT"],
  ["4", "gone", "cpu", T1, "None", T2, "00:00:00", "1", "CANCELLED"],
  ["5", "busy", "cpu", T1, T1, "Unknown", "00:10:00", "1", "RUNNING"],
];
const WIDTHS = [12, 10, 10, 19, 19, 19, 10, 6, 10];

const piped = (rows: string[][], end = "") => lines(...rows.map((row) => row.join("|") + end));

function fixed(rows: string[][], length = (cell: string) => cell.length) {
  const pad = (cell: string, i: number) => " ".repeat(Math.max(0, WIDTHS[i] - length(cell))) + cell;
  const all = [HEADER, WIDTHS.map((width) => "-".repeat(width)), ...rows];
  return lines(...all.map((row) => `${row.map(pad).join(" ")} `));
}

const named = (name: string) => ROWS.map((row) => row.with(1, name));

test.for([
  ["-P", piped([HEADER, ...ROWS]), {}],
  ["-p", piped([HEADER, ...ROWS], "|"), {}],
  ["-Pn", piped(ROWS), { header: HEADER }],
  ["-pn", piped(ROWS, "|"), { header: HEADER.with(1, "jobname%30") }],
  ["-P with pipes in names", piped([HEADER, ...named("a|b||c")]), {}],
  ["-p with pipes in names", piped([HEADER, ...named("a|")], "|"), {}],
  ["-pn with pipes in names", piped(named("|a"), "|"), { header: HEADER }],
  ["two exports joined", piped([HEADER, ...ROWS.slice(0, 3), HEADER, ...ROWS.slice(3)]), {}],
  ["fixed width", fixed(ROWS), {}],
  ["fixed width, padded by bytes", fixed(named("日本語"), Buffer.byteLength), {}],
  ["fixed width, pushed sideways", fixed(named("a-name-far-too-long")), {}],
] as const)("%s", async ([, text, options]) => {
  const trace = await load(text, options);
  expect(trace.jobs).toMatchObject([
    { id: "1", release: utc(T0), size: 93_784 },
    { id: "2_4", release: utc(T1), size: 123 },
    { id: "3+0", release: utc(T1), size: 7 },
  ]);
  expect(trace).toMatchObject({ format: "sacct", unit: "s", wideJobs: 2 });
  expect(trace.skipped).toEqual({ "job-step": 1, "never-ran": 2, "still-running": 1 });
});

test("a step is known even when its id was cut to fit", async () => {
  const rows = [ROWS[0].with(0, "12345678_10+"), ROWS[1].with(0, "12345678_10+")];
  expect((await load(fixed(rows))).skipped).toEqual({ "job-step": 1 });
});

test("a pipe in a later field does not shift the times", async () => {
  const trace = await load(lines("JobID|JobName|Submit|ElapsedRaw|Constraints", `1|a|${T0}|60|intel|amd`));
  expect(trace.column("size")).toEqual([60]);
});

test("without Elapsed, size is End minus Start", async () => {
  expect((await load(lines("JobID|Submit|Start|End", `1|${T0}|${T1}|${T2}`))).column("size")).toEqual([
    93_784,
  ]);
});

test("Priority is no weight unless it is asked for", async () => {
  const text = lines("JobID|Submit|ElapsedRaw|Priority", `1|${T0}|60|4000`);
  expect((await load(text)).column("weight")).toEqual([1]);
  expect((await load(text, { columns: { weight: "Priority" } })).column("weight")).toEqual([4000]);
});

test("partitions give groups and weights", async () => {
  const trace = await load(piped([HEADER, ...ROWS]), { partitions: true, weights: { gpu: 3 } });
  expect(trace.cluster?.groups.map(({ name }) => name)).toEqual(["cpu", "gpu"]);
  expect(trace.column("weight")).toEqual([3, 1, 1]);
});

test.for([
  lines("JobID|JobName|Partition|Account|AllocCPUS|State|ExitCode", "1|a|cpu|lab|1|COMPLETED|0:0"),
  lines(
    "JobID           JobName      State ",
    "------------ ---------- ---------- ",
    "1                     a  COMPLETED ",
  ),
  lines("JobID|Elapsed", "1|00:01:00"),
])("output without times is refused with the command to run", async (text) => {
  expect(await refusal(text)).toMatch(/sacct .* -o JobID,Submit,Start,End,Elapsed/);
});

test("output without a header asks for the names", async () => {
  expect(await refusal(piped(ROWS))).toMatch(/sacct output without a header.\n.*--header/);
});

test("a short row is an error with its line", async () => {
  expect(await refusal(piped([HEADER, ROWS[0], ROWS[2].slice(0, 5)]))).toMatch(
    /line 3: This row has 5 fields/,
  );
});

test("the command that was pasted above the output is no header", async () => {
  const trace = await load(`$ sacct -P -o jobid,submit,start,end,state\n${piped([HEADER, ...ROWS])}`);
  expect(trace.column("id")).toEqual(["1", "2_4", "3+0"]);
});

test("a table that shares a few of sacct's names is still a table", async () => {
  const trace = await load(lines("JobID,SubmitTime,Start,End", "1.5,0,4,6"));
  expect(trace).toMatchObject({ format: "csv", jobs: [{ id: "1.5", release: 0, size: 2 }] });
  expect((await load(lines("task|start|end|priority", "a|1|2|3"))).jobs).toMatchObject([
    { id: "a", weight: 3 },
  ]);
});
