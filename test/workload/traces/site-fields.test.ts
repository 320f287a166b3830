import { describe, expect, test } from "vitest";
import { lines, load, swfLine, utc } from "./support.ts";

const T = utc("2026-03-02T10:00:00");
const detail = async (name, content, options = {}) =>
  (await load(content, options)).jobs.map((job) => job.details?.[name]);

describe("GPUs", () => {
  test.for([
    ["billing=4,cpu=4,gres/gpu=2,node=1", 2],
    ["cpu=4,gres/gpu:a100=2", 2],
    ["cpu=4,gres/gpu:a100=2,gres/gpu=2", 2],
    ["cpu=4,gres/gpu=3,gres/gpu:a100=2,gres/gpu:v100=1", 3],
    ["cpu=4,gres/gpu:a100=2,gres/gpu:1g.5gb=1", 3],
    ["cpu=4,gres/gpu:2080=4", 4],
    ["cpu=4,gres/gpumem=80G,gres/gpuutil=97,gres/gpu=1", 1],
    ["cpu=4,gres/gpumem=80G,gres/gpuutil=97", undefined],
    ["cpu=4,gres/gpu=1K", 1024],
    ["gpu:volta:2(IDX:0,1)", 2],
    ["gpu:4", 4],
    ["", undefined],
  ])("in %s", async ([list, count]) => {
    const text = lines("JobID|Submit|ElapsedRaw|NCPUS|AllocTRES", `1|2026-03-02T10:00:00|60|4|${list}`);
    expect(await detail("gpus", text)).toEqual([count]);
  });

  test("a value that is no count is left out with a notice, and the job is kept", async () => {
    const trace = await load(lines("release,size,gpus", "0,1,V100", "1,1,2"));
    expect(trace.jobs.map((job) => job.details?.gpus)).toEqual([undefined, 2]);
    expect(trace.said).toContain('"gpus" is "V100"');
  });

  test("count once when a job is split", async () => {
    const text = lines("release,size,processors,gpus", "0,1,2,4");
    expect(await detail("gpus", text, { wide: "split" })).toEqual([4, undefined]);
  });
});

const pbs = (pairs, type = "E") =>
  `03/02/2026 10:00:00;${type};${type === "E" ? 1 : 2}.s;user=ann queue=long ctime=${T} etime=${T + 30} start=${T + 40} ${pairs}`;
const PBS_END = `end=${T + 100} resources_used.walltime=00:01:00`;
const TRES = [
  { type: "cpu", name: "", count: 4 },
  { type: "gres", name: "gpu", count: 2 },
  { type: "gres", name: "gpu:a100", count: 2 },
];

test.for([
  [
    "sacct",
    lines(
      "JobID|Submit|Eligible|ElapsedRaw|AllocTRES|Partition",
      `1|${T}|${T + 30}|60|cpu=4,gres/gpu=2|long`,
    ),
  ],
  [
    "sacct's JSON",
    JSON.stringify([
      {
        job_id: 1,
        partition: "long",
        time: { submission: T, eligible: T + 30, elapsed: 60 },
        tres: { allocated: TRES },
      },
    ]),
  ],
  [
    "squeue's JSON",
    JSON.stringify([
      {
        ...{
          job_id: 1,
          job_state: "COMPLETED",
          partition: "long",
          cpus: 4,
          tres_alloc_str: "cpu=4,gres/gpu=2",
        },
        ...{ submit_time: T, eligible_time: T + 30, start_time: T + 40, end_time: T + 100, time_limit: 5 },
      },
    ]),
  ],
  [
    "the completion log",
    `JobId=1 UserId=a(1) JobState=COMPLETED Partition=long StartTime=${T + 40} EndTime=${T + 100} Tres=cpu=4,gres/gpu=2 SubmitTime=${T} EligibleTime=${T + 30}`,
  ],
  ["PBS", pbs(`Resource_List.ngpus=2 ${PBS_END}`)],
  ["PBS's select", pbs(`Resource_List.select=2:ncpus=4:ngpus=1 ${PBS_END}`)],
  ["Torque", pbs(`Resource_List.nodes=2:ppn=4:gpus=1 ${PBS_END}`)],
  ["a table", lines("release,size,gpus,queue,eligible", `${T},60,2,long,${T + 30}`)],
  [
    "a table of dates",
    lines("submit,eligible,runtime_s,NumGPUs,partition", "2026-03-02 10:00,2026-03-02 10:00:30,60,2,long"),
  ],
])("%s gives GPUs, a queue and an eligible time", async ([, text]) => {
  expect((await load(text)).jobs).toMatchObject([{ details: { gpus: 2, queue: "long", eligible: T + 30 } }]);
});

test("--columns names each of them", async () => {
  const columns = { gpus: "a", queue: "b", eligible: "c" };
  expect((await load(lines("release,size,a,b,c", "0,1,2,x,5"), { columns })).jobs).toMatchObject([
    { details: { gpus: 2, queue: "x", eligible: 5 } },
  ]);
});

test("in a scheduling model, eligible lists machines", async () => {
  expect((await load(lines("release,size,eligible", "0,1,3"))).jobs).toMatchObject([{ machines: [3] }]);
});

test("SWF's queue is the pair of its queue and partition", async () => {
  const rows = [{ queue: 1, partition: 2 }, { queue: 1 }, { partition: 1 }, {}].map(swfLine);
  expect(await detail("queue", lines(...rows))).toEqual(["1/2", "1", "-/1", undefined]);
});

describe("jobs that were still running", () => {
  const SACCT = lines(
    "JobID|Submit|Start|End|ElapsedRaw|AllocTRES|User|Partition|State",
    `1|${T}|${T}|${T + 100}|100|cpu=1|ann|a|COMPLETED`,
    `2|${T + 5}|${T + 50}|Unknown|150|cpu=2,gres/gpu=1|bob|b|RUNNING`,
    `3|${T + 9}|${T + 9000}|Unknown|0|cpu=2|bob|b|PENDING`,
  );

  test("are handed over, with the record's last moment and their share of the work", async () => {
    const { running, lastMoment, said } = await load(SACCT);
    expect(running).toEqual([
      { release: T + 5, start: T + 50, processors: 2, gpus: 1, user: "bob", queue: "b" },
    ]);
    expect(lastMoment).toBe(T + 200);
    expect(said).toContain("1 job still running when the record was made, with 75% of its work");
  });

  test.for([{ where: { user: "ann" } }, { to: T + 1 }])("obey %o", async (options) => {
    expect((await load(SACCT, options)).running).toEqual([]);
  });

  test("are PBS's start records without an end", async () => {
    const { running, skipped } = await load(lines(pbs("Resource_List.ncpus=8", "S"), pbs(PBS_END)));
    expect(running).toMatchObject([{ start: T + 40, processors: 8, user: "ann", queue: "long" }]);
    expect(skipped).toEqual({ "still-running": 1 });
  });
});
