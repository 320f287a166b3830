import { describe, expect, test } from "vitest";
import { TRACE_FLAGS } from "../../../src/workload/traces/flags.ts";
import { fixture, packed } from "./fixtures.ts";
import { lines, load, refusal, swfLine, utc } from "./support.ts";

const T = utc("2026-03-02T10:00:00");
const loadCase = (name) => load(fixture(name, "cases"));

describe("names are matched by their words", () => {
  test.for([
    ["processors", "processors_req"],
    ["processors", "CORES_USED"],
    ["processors", "Number of CPUs"],
    ["processors", "ReqCPUs"],
    ["processors", "cpu_count"],
    ["gpus", "gpu_num"],
    ["gpus", "ngpus"],
    ["requested", "wallclock_req"],
    ["requested", "Wall time limit (s)"],
    ["start", "job_start_time"],
  ])("the %s in %s", async ([role, name]) => {
    expect((await load(lines(`submit,runtime,${name}`, "0,5,8"))).columns[role]).toBe(name);
  });

  test.for([
    "used_core_hours",
    "cpu_time",
    "TotalCPU",
    "gpu_util",
    "gpu_id",
    "score",
    "request_time",
    "submitted_by",
  ])("%s is neither taken nor pointed to", async (name) => {
    const { columns, said } = await load(lines(`timestamp,runtime,${name}`, "0,5,8"));
    expect([Object.keys(columns), said]).toEqual([
      ["release", "size"],
      expect.not.stringContaining("may be"),
    ]);
  });

  test("what a job was given comes before what it asked for", async () => {
    const text = lines("submit,runtime,num_cores_req,cores_allocated,num_cores_alloc", "0,5,1,x,16");
    expect((await load(text)).jobs).toMatchObject([{ details: { processors: 16 } }]);
  });

  test("a submit time comes before a bare timestamp", async () => {
    expect((await load(lines("timestamp,job_submit_time,runtime", "9,2,5"))).column("release")).toEqual([2]);
  });
});

describe("an unused column that matters is named, with the flag that takes it", () => {
  test.for([
    ["start,end,nodes_used", "processors"],
    ["start,end,plan_gpu", "gpus"],
    ["start,end,gmt_created", "release"],
    ["start,end,max_run_time", "requested"],
    ["submit,runtime,suspended", "suspended"],
    ["Seq,Starttime,JobRuntime,cpus_per_task", "processors"],
    ["JobID,Submit,ElapsedRaw,NCPUS,ReqGRES", "gpus"],
  ])("in %s", async ([header, role]) => {
    const name = header.split(",").at(-1);
    const text = lines(header, [5, 9, 4, 4, 4].slice(0, header.split(",").length).join());
    expect((await load(text)).said).toContain(`--columns ${role}=${name} takes it`);
    const taken = await load(text, { columns: { [role]: name } });
    expect([taken.columns[role], taken.said]).toEqual([name, expect.not.stringContaining("takes it")]);
  });

  test("as is a time limit that most jobs overran", async () => {
    expect((await load(lines("submit,runtime,time_limit", "0,3000,60"))).said).toContain(
      "--units requested=min",
    );
  });
});

test("in any table, times that come to whole seconds only as days are a spreadsheet's", async () => {
  const text = lines("submit,start,end,cpus", "46083.4192361111,46083.4209837963,46083.4466782407,NaN");
  expect((await load(text)).jobs).toMatchObject([{ release: utc("2026-03-02T10:03:42"), size: 2220 }]);
  expect((await load(lines("start,end", "46083.4192362,46093.4192362"))).unit).toBeUndefined();
});

describe("work is counted once", () => {
  test("suspended time is taken from a size that includes it, and from no other", async () => {
    const text = lines("start,end,duration,suspended", "0,100,100,30", "0,100,70,30");
    expect((await load(text)).column("size")).toEqual([70, 70]);
  });

  test("subtotals anywhere, and several totals at the end, are no jobs", async () => {
    const text = lines(
      "user,id,release,size",
      "ann,a,0,1",
      "ann Total,,,1",
      "bob,b,1,2",
      "Total,,1,3",
      ",Average,0.5,1.5",
    );
    expect(await load(text)).toMatchObject({ jobs: [{ id: "a" }, { id: "b" }], skipped: { "total-row": 3 } });
  });

  test("skipped records that hold much of the work get a notice", async () => {
    const text = lines(swfLine({ run: 10 }), swfLine({ id: 2, submit: -1, run: 10, processors: 3 }));
    expect((await load(text)).said).toContain("skipped as no-submit-time hold 75% of the work");
  });

  test("a job that completed is not said never to have run", async () => {
    const text = lines("submit,start,runtime,state", "1,2,5,COMPLETED", "1,,5,COMPLETED", "1,,,CANCELLED");
    expect((await load(text)).skipped).toEqual({ "never-ran": 1, "no-start-time": 1 });
  });
});

describe("sacct", () => {
  test("a spreadsheet's day numbers are dates", async () => {
    expect((await loadCase("sacct-day-numbers.txt")).jobs[0]).toMatchObject({
      release: utc("2026-03-14T09:00:00"),
      size: 3600,
      details: { recordedStart: utc("2026-03-14T09:00:05") },
    });
  });

  test("so are the durations that it made fractions of a day", async () => {
    const text = lines("JobID;Submit;Elapsed;NCPUS", "1;46095,375;0,041666667;4");
    expect((await load(text)).column("size")).toEqual([3600]);
  });

  test("jobs without a count of processors are counted", async () => {
    expect((await loadCase("sacct-empty-ncpus.txt")).said).toContain('"NCPUS" gives no processors for 1 job');
  });

  test("ids such as 101.0 are jobs only where there is no other kind", async () => {
    expect((await loadCase("sacct-ids-with-point.txt")).jobs).toHaveLength(3);
    const text = lines("JobID|Submit|ElapsedRaw", `100.0|${T}|5`, `101|${T}|5`, `101.0|${T}|5`);
    expect(await load(text)).toMatchObject({ jobs: [{ id: "101" }], skipped: { "job-step": 2 } });
  });

  test("early jobs that are most of the work are no gap", async () => {
    const { said } = await loadCase("sacct-early-long-jobs.txt");
    expect(said).toContain("4 jobs still running");
    expect(said).not.toContain("gap");
  });

  test("no cut within the last row passes in silence", async () => {
    const whole = lines("JobID|Submit|ElapsedRaw|NCPUS|JobName", `1|${T}|50|128|a`, `22|${T}|50|128|fit`);
    expect((await load(whole)).said).not.toContain("cut short");
    for (let length = whole.indexOf("22|") + 1; length < whole.length; length++) {
      const said = await load(whole.slice(0, length)).then(
        ({ said }) => said,
        ({ message }) => message,
      );
      expect(said).toMatch(/cut short|line 3/);
    }
  });

  test("--columns takes names in a file that has Open XDMoD's columns and no header", async () => {
    const times = "2026-03-02T10:00:00|2026-03-02T10:05:00|2026-03-02T10:06:00|2026-03-02T10:07:00|00:01:00";
    const row = `1|1|c|p|q|a|g|1|u|1|${times}|0:0|COMPLETED|1|2|2|1G|cpu=2|cpu=2|01:00:00|n1|fit`;
    expect((await load(lines(row), { columns: { release: "Eligible" } })).column("release")).toEqual([
      T + 300,
    ]);
    expect(await refusal("1,2\n", { columns: { release: "when" } })).toContain("--header");
  });
});

test.for([
  "Dear all,\nthe cluster will be down on Monday.\nPlease save your work, and log out.\n",
  "import os\n\ndef main():\n    print(os.getcwd())\n",
  "<!DOCTYPE html>\n<html><body>404</body></html>\n",
  "version https://git-lfs.github.com/spec/v1\nsize 12\n",
  '{"name": "app", "version": "1.0.0"}\n',
  "%PDF-1.7\n",
])("%j is no trace", async (text) => {
  expect(await refusal(text)).toMatch(/not (look like |be )?a trace/);
});

describe("--where compares", () => {
  const where = (text) => TRACE_FLAGS.find(({ key }) => key === "where").parse(text);
  const TEXT = lines(
    "JobID|Submit|Elapsed|TimelimitRaw|NCPUS",
    "1|2026-03-01T10:00:00|00:10:00|30|2",
    "2|2026-03-02T10:00:00|02:00:00|180|16",
    "3|2026-03-03T10:00:00|1-00:00:00|UNLIMITED|128",
  );

  test.for([
    ["NCPUS>16", "3"],
    ["processors>=16", "2 3"],
    ["NCPUS>2,NCPUS<128", "2"],
    ["JobID=1,2,NCPUS<=2", "1"],
    ["size>1h", "2 3"],
    ["Elapsed<601", "1"],
    ["requested>1h", "2"],
    ["Submit<2026-03-02", "1"],
  ])("%s", async ([text, ids]) => {
    expect((await load(TEXT, { where: where(text) })).column("id").join(" ")).toBe(ids);
  });

  test("numbers as the table writes them", async () => {
    const text = lines("release;size", "0;0,5", "1;1,5");
    expect((await load(text, { where: where("size>1.2") })).column("size")).toEqual([1.5]);
  });

  test("and counts the values that it cannot compare, such as SWF's -1", async () => {
    const text = lines(swfLine({ requested: 2 }), swfLine({ id: 2 }));
    const { jobs, said } = await load(text, { where: where("requestedProcessors<4") });
    expect([jobs.length, said]).toEqual([1, expect.stringContaining("left out 1 record")]);
  });

  test("only with a number, a length or a date", async () => {
    expect(await refusal(TEXT, { where: where("NCPUS>many") })).toContain("cannot compare");
    expect(() => where("NCPUS>2,NCPUS=4")).toThrow("both");
  });
});

describe("Parquet", () => {
  test("an interval keeps its days", async () => {
    expect((await load(packed("interval.parquet"))).column("size")).toEqual([90.5, 86_400 + 3600]);
  });

  test("columns that are not in use are not decoded", async () => {
    // The column `note` is damaged in the last row group.
    expect((await load(packed("unused-damage.parquet"))).jobs).toHaveLength(4200);
    expect(await refusal(packed("unused-damage.parquet"), { columns: { user: "note" } })).toContain(
      "damaged",
    );
  });
});
