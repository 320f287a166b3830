import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fixture } from "./fixtures.ts";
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

test.for([
  ["sacct-pipe-constraints.txt", [{ size: 60 }, { size: 120, details: { requested: 28_800 } }]],
  ["sacct-pipe-submitline.txt", [{ size: 60 }, { size: 120, details: { processors: 4 } }]],
  ["sacct-newline.txt", [{ size: 60 }, { size: 120 }]],
  ["sacct-suspended.txt", [{ size: 1800 }, { size: 60 }]],
  ["sacct-compact.txt", [{ release: utc("2026-01-05T10:59:00") }, { release: utc("2026-01-05T11:00:00") }]],
  ["sacct-nnodes.txt", [{ details: { processors: 64 } }, { details: { processors: 64 } }]],
] as const)("%s", async ([name, jobs]) => {
  expect(await load(fixture(name))).toMatchObject({ format: "sacct", records: 2, jobs });
});

test("a later Eligible gets a notice, whose hint works", async () => {
  const text = fixture("sacct-eligible.txt");
  expect((await load(text)).said).toContain("--columns release=Eligible");
  const { jobs } = await load(text, { columns: { release: "Eligible" } });
  expect(jobs.map(({ release }) => (release - jobs[0].release) / 86_400)).toEqual([0, 1, 2]);
});

test.for([
  fixture("sacct-relative.txt"),
  ...["Tue 09:00", "6 Jun 09:00", "06/06-09:00:00"].map((time) => `JobID|Submit|Elapsed\n1|${time}|01:00`),
])("a time that is not a whole date names SLURM_TIME_FORMAT (%#)", async (text) => {
  expect(await refusal(text, { skipBadRows: true })).toMatch(/line 2: .*\n.*SLURM_TIME_FORMAT=standard/);
});

test("the recommended command asks for requeued jobs, and for all that batch policies need", async () => {
  const [, fields] = / -D .* -o (\S+)/.exec(await refusal(lines("JobID|Elapsed", "1|00:01:00")))!;
  const values = {
    JobID: 1,
    Submit: T0,
    Eligible: T0,
    Start: T1,
    End: T2,
    ElapsedRaw: 60,
    Timelimit: "02:00:00",
    NCPUS: 8,
    User: "ann",
  };
  const names = fields.split(",");
  const { jobs } = await load(piped([names, names.map((name) => values[name] ?? "")]));
  expect(jobs[0].details).toEqual({ processors: 8, requested: 7200, user: "ann", recordedStart: utc(T1) });
});

describe("free text", () => {
  const TYPED = {
    JobID: "12",
    Submit: T0,
    Start: T1,
    Elapsed: "00:02:00",
    Timelimit: "08:00:00",
    NCPUS: "4",
    State: "COMPLETED",
    AllocTRES: "cpu=4,node=1",
  };
  const FREE = ["JobName", "Constraints", "SubmitLine", "Comment", "WorkDir"];
  const UNUSED = Array.from({ length: 100 }, (_, i) => `MaxField${i}`);
  const text = fc.string({ unit: fc.constantFrom("|", "\n", "a", "wc -l", " ", "#", "--"), maxLength: 5 });

  test("may hold pipes and line breaks, in several fields of a row and in any order of columns", () => {
    const header = fc
      .subarray(UNUSED.slice(0, 3))
      .chain((unused) =>
        fc.shuffledSubarray([...Object.keys(TYPED), ...FREE, ...unused], { minLength: 13 + unused.length }),
      );
    const rows = fc.array(fc.record(Object.fromEntries(FREE.map((name) => [name, text]))), {
      minLength: 1,
      maxLength: 4,
    });
    return fc.assert(
      fc.asyncProperty(
        header,
        fc.boolean(),
        rows,
        fc.constantFrom("", "|"),
        async (some, isWide, texts, end) => {
          // A step leaves these empty, so at either end of a row they let a mere part of it pass for a record.
          const typed = some.filter((name) => !FREE.includes(name));
          fc.pre([typed[0], typed.at(-1)].every((name) => !/^(Timelimit|AllocTRES|Max)/.test(name)));
          const names = isWide ? some.toSpliced(6, 0, ...UNUSED.slice(3)) : some;
          const cells = texts.map((free) => names.map((name) => ({ ...TYPED, ...free })[name] ?? ""));
          const trace = await load(piped([names, ...cells], end));
          const job = {
            id: "12",
            release: utc(T0),
            size: 120,
            details: { processors: 4, requested: 28_800, recordedStart: utc(T1) },
          };
          expect(trace).toMatchObject({ records: texts.length, jobs: texts.map(() => job) });
        },
      ),
    );
  });

  test("is refused if it lines up in two ways that differ, and only then", async () => {
    const file = lines("JobID|Submit|Elapsed|JobName|Partition|Comment", `1|${T0}|01:00|a|cpu|gpu|b`);
    expect((await load(file)).column("size")).toEqual([60]);
    expect(await refusal(file, { partitions: true })).toMatch(/line 2: .*Partition may be "cpu" or "gpu"/);
    expect(await refusal(lines("JobID|Submit|JobName|ElapsedRaw|Comment", `1|${T0}|a|5|60|b`))).toContain(
      '"5" or "60"',
    );
  });

  test("does not join rows whose values were written again in another style", async () => {
    const row = "ann|a|5 Jan 2026 10:00|60|completed";
    expect((await load(lines("User|JobName|Submit|ElapsedRaw|State", row, row, row))).column("size")).toEqual(
      [60, 60, 60],
    );
  });

  test("does not swallow a row that was cut off", async () => {
    const header = "JobID|JobName|Submit|ElapsedRaw|SubmitLine";
    const whole = `1|a|${T0}|60|sbatch`;
    for (const rest of [[], [whole], ["3|c", `d|${T0}|60|sbatch`]])
      expect(await refusal(lines(header, whole, "2|b", ...rest))).toMatch(/line 3: This row has 2 fields/);
    expect((await load(lines(header, whole, "echo done", whole))).said).toContain(
      "1 line for more of a job's SubmitLine",
    );
  });
});
