import { describe, expect, test } from "vitest";
import { fixture } from "./fixtures.ts";
import { lines, load, refusal, utc } from "./support.ts";

const TEN = utc("2026-01-05T10:00:00");
const iso = (seconds: number) => new Date((TEN + seconds) * 1000).toISOString();
const jsonLines = (...records: object[]) => lines(...records.map((record) => JSON.stringify(record)));

/** Each job's own fields beside its details. */
async function read(...given: Parameters<typeof load>) {
  const trace = await load(...given);
  return { ...trace, jobs: trace.jobs.map((job) => ({ ...job, ...job.details })) };
}

describe("Grid Engine", () => {
  const micros = (seconds: number) => (TEN + seconds) * 1e6;
  const record = (job_number: number, more = {}) => ({
    ...{ job_number, task_number: 0, qname: "all.q", owner: "ann", slots: 4 },
    ...{ submission_time: micros(0), start_time: micros(5), end_time: micros(65) },
    ...{ usage: { rusage: { ru_wallclock: 60 } }, ...more },
  });

  test("in JSON, with arrays, parallel tasks, a short job and one that failed to start", async () => {
    const records = [
      record(1, { task_number: 3, pe_taskid: "NONE", category: "-U lab -l gpu=2,h_rt=1:00:00 -pe smp 4" }),
      record(2, { end_time: micros(5.5), usage: { rusage: { ru_wallclock: 0 } } }),
      record(2, { pe_taskid: "1.n1" }),
      record(3, { start_time: 0, end_time: 0 }),
    ];
    for (const text of [jsonLines(...records), JSON.stringify(records, null, 1)]) {
      const { jobs, skipped } = await read(text);
      expect(jobs).toMatchObject([
        { id: "1.3", release: TEN, size: 60, requested: 3600, processors: 4, gpus: 2, queue: "all.q" },
        { id: "2", size: 0.5 },
      ]);
      expect(skipped).toEqual({ "job-step": 1, "never-ran": 1 });
    }
  });

  test("keys that first come after many records still count", async () => {
    const early = Array.from({ length: 150 }, (_, i) => record(i + 1));
    const late = [record(151, { other: 1, category: "-l h_rt=90" }), record(151, { pe_task_id: "1.n1" })];
    const { jobs, skipped } = await read(jsonLines(...early, ...late));
    expect([jobs.length, skipped]).toEqual([151, { "job-step": 1 }]);
    expect(jobs.at(-1)).toMatchObject({ size: 60, requested: 90 });
  });

  test.for(["a:1:4100:sge", "a:1:4100:77", "fit:4100:lab:x", "a::b:4100:sge"])(
    "colons in %s",
    async (middle) => {
      const [first] = String(fixture("sge-colon.txt", "cases")).split("\n");
      expect((await read(lines(first.replace("fit:4100:sge", middle)))).jobs).toMatchObject([
        { id: "4100", size: 3150, processors: 48, requested: 7200 },
      ]);
    },
  );
});

test("Slurm's completion records, bare or as Elasticsearch returns them", async () => {
  const started = {
    ...{ jobid: 1, "@submit": iso(0), "@eligible": iso(100), "@start": iso(110), state: "RUNNING" },
    ...{ total_cpus: 8, tres_alloc: "cpu=8,node=1,gres/gpu=2", partition: "gpu", time_limit: 600 },
  };
  const requeued = { ...started, "@end": iso(170), elapsed: 60, state: "PENDING" };
  const hits = [started, requeued].map((_source, i) => ({ _index: "slurm", _id: `x${i}`, _source }));
  for (const text of [jsonLines(started, requeued), jsonLines(...hits), JSON.stringify({ hits: { hits } })]) {
    expect(await read(text)).toMatchObject({
      jobs: [
        { id: "1", size: 60, requested: 600, processors: 8, gpus: 2, queue: "gpu", eligible: TEN + 100 },
      ],
      skipped: { "job-event": 1 },
    });
  }
});

test("Flux's jobs, from `flux jobs --json` and from `flux job list`", async () => {
  const job = { id: 1, t_submit: TEN, t_depend: TEN + 1, ncores: 4, duration: 0, queue: "batch" };
  const ran = { t_run: TEN + 5, t_cleanup: TEN + 65, t_inactive: TEN + 70 };
  const listed = [
    { ...job, ...ran, runtime: 60, status: "TIMEOUT" },
    { ...job, t_run: TEN + 5, t_cleanup: 0, runtime: 9, status: "RUN" },
    { ...job, t_run: 0, t_cleanup: TEN + 9, runtime: 0, status: "CANCELED" },
  ];
  const raw = [
    { ...job, ...ran, state: 64 },
    { ...job, t_run: TEN + 5, state: 16 },
    { ...job, state: 8 },
  ];
  for (const text of [JSON.stringify({ jobs: listed }), jsonLines(...raw)]) {
    const { jobs, skipped } = await read(text);
    expect(jobs).toMatchObject([{ release: TEN, size: 60, processors: 4, queue: "batch" }]);
    expect([jobs[0].requested, skipped]).toEqual([undefined, { "never-ran": 1, "still-running": 1 }]);
  }
});

describe("Kubernetes", () => {
  const containers = [
    { resources: { requests: { cpu: "1500m" }, limits: { cpu: "4", "nvidia.com/gpu": "1" } } },
    { resources: { limits: { cpu: "0.5" } } },
  ];
  const job = (name: string, status: object, kind = "Job") => ({
    kind,
    metadata: {
      name,
      namespace: "ml",
      creationTimestamp: iso(0),
      labels: { "kueue.x-k8s.io/queue-name": "q" },
    },
    spec: { parallelism: 8, completions: 3, activeDeadlineSeconds: 600, template: { spec: { containers } } },
    status,
  });
  const conditions = [
    { type: "Suspended", status: "False", lastTransitionTime: iso(5) },
    { type: "Failed", status: "True", lastTransitionTime: iso(35) },
  ];
  const failed = job("failed", { startTime: iso(5), conditions });

  test("a job takes what all its pods ask for, and counts though it failed", async () => {
    const others = [
      job("on", { startTime: iso(5) }),
      job("off", {}),
      job("pod", { startTime: iso(5) }, "Pod"),
    ];
    expect(await read(JSON.stringify({ items: [failed, ...others] }))).toMatchObject({
      jobs: [{ id: "failed", size: 30, processors: 6, gpus: 3, requested: 600, user: "ml", queue: "q" }],
      skipped: { "never-ran": 1, "still-running": 1, "not-a-job": 1 },
    });
  });

  test("one job by itself", async () => {
    expect((await read(JSON.stringify(failed, null, 2))).jobs).toMatchObject([{ size: 30 }]);
  });
});

test("qstat's JSON, with an array, and jobs that are not over", async () => {
  const job = (job_state: string, more = {}) => ({
    ...{ Job_Owner: "ann@login", job_state, queue: "gpu", ctime: "Mon Jan  5 10:00:00 2026" },
    ...{
      etime: "Mon Jan  5 10:02:00 2026",
      Resource_List: { ncpus: 4, ngpus: 1, walltime: "100:00:00" },
      ...more,
    },
  });
  const ran = { stime: "Mon Jan  5 10:03:00 2026", resources_used: { walltime: "00:01:00" } };
  const Jobs = {
    "1[].srv": job("B", ran),
    "1[1].srv": job("X", ran),
    "2.srv": job("R", ran),
    "3.srv": job("Q"),
    "4.srv": job("F"),
    "5.srv": job("Q", ran),
  };
  expect(await read(JSON.stringify({ pbs_version: "22.05", Jobs }))).toMatchObject({
    jobs: [
      {
        id: "1[1].srv",
        size: 60,
        user: "ann",
        requested: 360000,
        gpus: 1,
        queue: "gpu",
        eligible: TEN + 120,
      },
    ],
    skipped: { "array-parent": 1, "still-running": 1, "partial-run": 1, "never-ran": 2 },
  });
});

describe("HTCondor's long form", () => {
  const ad = (id: number, more = {}) =>
    Object.entries({
      ...{
        Owner: '"ann"',
        Requirements: '(Arch == "X86_64")',
        QDate: TEN,
        ClusterId: id,
        ProcId: 0,
        JobStatus: 4,
      },
      ...{ JobStartDate: TEN + 5, RemoteWallClockTime: "100.0", RequestCpus: 2, ...more },
    }).map(([name, value]) => `${name} = ${value}`);

  test.for(["", "*** Offset = 0 ClusterId = 1 ProcId = 0"])("with %j after each ad", async (between) => {
    const ads = [
      ad(1, { CumulativeSuspensionTime: 30, RequestGPUs: 1 }),
      ad(2, { JobUniverse: 11, MaxHosts: 4 }),
      ad(3, { JobUniverse: 12 }),
      ad(4, { JobStatus: 5 }),
    ];
    expect(await read(lines(...ads.flatMap((one) => [...one, between])))).toMatchObject({
      jobs: [
        { id: "1.0", size: 70, user: "ann", processors: 2, gpus: 1 },
        { id: "2.0", size: 100, processors: 8 },
      ],
      skipped: { "on-submit-host": 1, "partial-run": 1 },
    });
  });

  test("ads that run together are refused", async () => {
    expect(await refusal(lines(...ad(1), ...ad(2)))).toMatch(/13.*second ClusterId/s);
  });
});

test("a run that `gh run list` shows was run again arrives at its new start", async () => {
  const run = {
    databaseId: 1,
    conclusion: "success",
    createdAt: iso(0),
    startedAt: iso(900),
    updatedAt: iso(960),
  };
  expect((await read(JSON.stringify([run]))).jobs).toMatchObject([{ release: TEN + 900, size: 60 }]);
  const chosen = await read(JSON.stringify([run]), { columns: { release: "createdAt" } });
  expect(chosen.column("release")).toEqual([TEN]);
});

test("GitLab's jobs as CSV, with a trigger job and one that states no wait", async () => {
  const text = lines(
    "id,created_at,started_at,finished_at,duration,queued_duration,downstream_pipeline.id",
    `1,${iso(0)},${iso(5)},${iso(65)},60,,`,
    `2,${iso(0)},${iso(70)},${iso(130)},60,2.5,`,
    `3,${iso(0)},${iso(70)},${iso(900)},830,1,44`,
  );
  const trace = await read(text);
  expect([trace.column("release"), trace.skipped]).toEqual([[TEN, TEN + 67.5], { "manager-job": 1 }]);
  expect((await read(text, { columns: { release: "created_at" } })).column("release")).toEqual([TEN, TEN]);
});

test("a GitHub job that a re-run only carries over counts once", async () => {
  const job = { id: 1, conclusion: "success", created_at: iso(0), started_at: iso(5), completed_at: iso(65) };
  const jobs = [
    { ...job, labels: ["arm"] },
    { ...job, id: 2, run_attempt: 2, created_at: iso(900) },
  ];
  expect(await read(JSON.stringify({ jobs }))).toMatchObject({
    jobs: [{ id: "1", release: TEN, size: 60, queue: "arm" }],
    skipped: { "starts-before-release": 1 },
  });
});
