import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { TRACE_FLAGS } from "../../src/workload/traces/flags.ts";
import { traceOptionsShape } from "../../src/workload/traces/options.ts";
import { workspace } from "../support/command.ts";

const TABLE = `job;queued;took;queue
a;03/04/2026 10:00:00;600;Fast
b;03/04/2026 10:00:10;19400;slow
c;03/04/2026 10:00:20;0;slow
`;
const FLAGS =
  "--columns release=queued --columns size=took --units size=ms --date-order dmy --weights fast=4".split(" ");

test("inspect shows how a file was understood", () => {
  const { flowshed, write } = workspace();
  write("jobs.csv", TABLE);
  expect(flowshed(["inspect", "jobs.csv", ...FLAGS, "--machines", "4"]).stdout).toBe(`\
Format    CSV
Columns   id       job
          release  queued
          size     took
          weight   queue
          queue    queue
First     line 2: a;03/04/2026 10:00:00;600;Fast
            job a: released 2026-04-03 10:00:00 UTC, ran 600 ms, weight 4, queue Fast
          line 3: b;03/04/2026 10:00:10;19400;slow
            job b: released 2026-04-03 10:00:10 UTC, ran 19.4 s, queue slow
Jobs      2 from 3 records
          1 skipped: zero-size
Span      10 s, from 2026-04-03 10:00:00 to 2026-04-03 10:00:10 UTC
Sizes     min 600 ms, p50 600 ms, p95 19.4 s, p99 19.4 s, max 19.4 s, mean 10 s
Weights   1 to 4
Machines  4
Load      50% offered: work for 2 machines
`);
});

test("gzip on standard input, in any time zone and locale, gives the same answer", () => {
  const { flowshed } = workspace();
  const env = { TZ: "Asia/Kolkata", LC_ALL: "de_DE.UTF-8" };
  expect(
    flowshed(["inspect", "-", "--json", ...FLAGS], { input: gzipSync(TABLE), env }).json(),
  ).toMatchObject({
    format: "csv",
    records: 3,
    release: { min: Date.UTC(2026, 3, 3, 10) / 1000 },
    cluster: null,
    offeredLoad: null,
  });
});

test("a scenario's trace options do what the flags do", () => {
  const { flowshed, write, read } = workspace();
  write("jobs.csv", TABLE);
  const trace = {
    path: "jobs.csv",
    columns: { release: "queued", size: 3 },
    units: { size: "ms" },
    dateOrder: "dmy",
    weights: { fast: 4 },
  };
  write("scenario.json", JSON.stringify({ machines: 2, workload: { trace } }));
  flowshed(["run", "scenario.json", "--log", "a.jsonl"]);
  const summary = flowshed([
    "run",
    "jobs.csv",
    ...FLAGS,
    "--machines",
    "2",
    "--log",
    "b.jsonl",
    "--json",
  ]).json();
  expect(summary.jobs).toMatchObject({ arrived: 2, skipped: 1 });
  expect(read("a.jsonl")).toBe(read("b.jsonl"));
  expect(flowshed(["inspect", "a.jsonl", "--json"]).json()).toMatchObject({
    format: "log",
    records: 3,
    jobs: 2,
  });
});

test("a file that is too long to run at the default resolution can still be inspected", () => {
  const { stdout } = workspace().flowshed(["inspect", "-"], { input: "release,size\n0,1\n1e13,1\n" });
  expect(stdout).toContain("2 from 2 records");
});

test("a slip in a flag is refused with a suggestion", () => {
  const { status, stderr } = workspace().flowshed(["inspect", "-", "--columns", "sise=took"], {
    input: TABLE,
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean "size"?')]);
});

test("every trace option has a flag, and the manual lists both", () => {
  expect(TRACE_FLAGS.map(({ key }) => key)).toEqual(Object.keys(traceOptionsShape));
  const manual = readFileSync("docs/traces.md", "utf8");
  for (const { key, flag } of TRACE_FLAGS) expect(manual).toMatch(new RegExp(`\`${flag}.*\\| \`${key}\``));
});

test("inspect gives dates to an SWF file that says when its clock started", () => {
  const input = "; UnixStartTime: 1772445600\n1 90 30 7200 4\n";
  const { stdout } = workspace().flowshed(["inspect", "-"], { input });
  expect(stdout).toContain(
    "line 2: 1 90 30 7200 4\n            job 1: released 2026-03-02 10:01:30 UTC, waited 30 s, ran 2 h, 4 processors",
  );
  expect(stdout).toContain("from 2026-03-02 10:01:30 to");
});

test("a run prints the sizes that it guessed for partitions", () => {
  const input = "submit,start,runtime,cpus,partition\n0,0,10,4,a\n1,1,10,2,b\n";
  const { stderr } = workspace().flowshed(["run", "-", "--policy", "easy", "--partitions"], { input });
  expect(stderr).toContain('guessed from their jobs: 4 in "a", 2 in "b"');
});

test("inspect shows the recorded waits, the load in processors and the overlap", () => {
  const input = "; MaxProcs: 100\n1 0 0 100 60\n2 100 0 100 60\n3 200 60 100 60\n4 300 0 100 60\n";
  expect(workspace().flowshed(["inspect", "-"], { input }).stdout).toContain(`\
Waits     min 0 s, p50 0 s, p95 60 s, p99 60 s, max 60 s, mean 15 s
          as recorded for 4 jobs
Machines  100
Load      80% offered: work for 80 of 100 processors
          1.3% offered: work for 1.33 machines, if each job takes only one
Overlap   the record has up to 120 processors in use at once, 20 more than the cluster has
`);
});
