import { describe, expect, test } from "vitest";
import { fixture } from "./fixtures.ts";
import { lines, load, refusal, utc } from "./support.ts";

const TEN = utc("2026-01-05T10:00:00");
const jsonLines = (...records: object[]) => lines(...records.map((record) => JSON.stringify(record)));

test.for([
  ["caddy.jsonl", [0.02, 0.5, 0.1], {}],
  ["envoy.jsonl", [0.02, 0.5, 0.1], {}],
  ["traefik.jsonl", [0.02, 0.5, 0.1], {}],
  ["jmeter.csv", [0.2, 0.3, 0.4], {}],
  ["k6.csv", [0.2505, 0.1], { "not-a-job": 2 }],
  ["nextflow.tsv", [60, 120], {}],
  ["parallel.tsv", [2.01, 3.01], {}],
  ["condor.json", [60, 60], {}],
  ["sacct-json.json", [60, 120], { "still-running": 1 }],
  ["sacct-json-new.json", [60, 120], { "still-running": 1 }],
  ["gh-run-list.json", [60], { "still-running": 1 }],
] as const)("%s needs no options", async ([name, sizes, skipped]) => {
  const trace = await load(fixture(name));
  expect([trace.unit, trace.column("size"), trace.skipped]).toEqual(["s", sizes, skipped]);
  expect(trace.column("weight")).toEqual(sizes.map(() => 1));
  expect(trace.jobs[0].release).toBeCloseTo(TEN, -1);
  expect(trace.said).toMatch(/^Read as /);
});

test("a GitLab job arrives when it is queued for a runner", async () => {
  expect(await load(fixture("gitlab.json"))).toMatchObject({
    jobs: [{ release: TEN + 9, size: 60 }],
    skipped: { "never-ran": 1, "still-running": 1 },
  });
});

describe("Slurm's JSON", () => {
  const number = (value: number, more = {}) => ({ set: true, infinite: false, number: value, ...more });
  const job = (id: number, limit: object, time = {}) => ({
    job_id: id,
    user: "ann",
    qos: "high",
    required: { CPUs: 4 },
    tres: { allocated: [{ type: "cpu", count: 64 }] },
    state: { current: ["COMPLETED"] },
    steps: [{ time: { elapsed: 1 }, tasks: [{ count: 1 }] }],
    time: { submission: TEN, eligible: TEN, start: TEN + 5, end: TEN + 65, elapsed: 60, limit, ...time },
  });

  test("sacct's gives what batch policies need", async () => {
    const jobs = [job(1, number(30)), job(2, number(0, { infinite: true })), job(3, number(1), { start: 0 })];
    const text = JSON.stringify({
      meta: { plugins: [{ name: "x" }] },
      jobs,
      warnings: [{ description: "w" }],
    });
    const trace = await load(text, { weights: { high: 3 } });
    expect(trace.jobs).toMatchObject([
      { weight: 3, details: { processors: 64, requested: 1800, user: "ann", recordedStart: TEN + 5 } },
      { details: { requested: undefined } },
    ]);
    expect(trace.skipped).toEqual({ "no-start-time": 1 });
    expect(trace.said).toContain('and not those in "warnings"');
  });

  test("a hold gets a notice, whose remedy works", async () => {
    const text = JSON.stringify({ jobs: [job(1, number(1), { submission: TEN - 3600 })] });
    expect((await load(text)).said).toContain("--columns release=time.eligible");
    const trace = await load(text, { columns: { release: "time.eligible" } });
    expect([trace.column("release"), trace.said]).toEqual([[TEN], expect.not.stringContaining("hold")]);
  });

  test("squeue's expected end of a running job is not a size", async () => {
    const times = { submit_time: number(TEN), eligible_time: number(TEN), start_time: number(TEN) };
    const one = (state: string) => ({
      job_id: 1,
      job_state: [state],
      ...times,
      end_time: number(TEN + 60),
      time_limit: number(2),
    });
    const trace = await load(JSON.stringify({ jobs: [one("RUNNING"), one("COMPLETED")] }));
    expect(trace).toMatchObject({
      jobs: [{ size: 60, details: { requested: 120 } }],
      skipped: { "still-running": 1 },
    });
  });
});

test("sacct's fields are known in JSON too, and its steps are no jobs", async () => {
  const job = { JobID: "1", Submit: TEN, Eligible: TEN, ElapsedRaw: 60, TimelimitRaw: 2, Priority: 900 };
  expect(await load(jsonLines(job, { ...job, JobID: "1.batch" }))).toMatchObject({
    jobs: [{ size: 60, weight: 1, details: { requested: 120 } }],
    skipped: { "job-step": 1 },
  });
});

test("Slurm's database has limits in minutes, and a highest value for none", async () => {
  const row = (limit: number) => `1,${TEN},${TEN},${TEN + 60},${limit}`;
  const trace = await load(
    lines("id_job,time_submit,time_start,time_end,timelimit", row(2), row(2 ** 32 - 1)),
  );
  expect(trace.jobs.map(({ details }) => details?.requested)).toEqual([120, undefined]);
});

test("HTCondor's suspension is not work, and a job that was removed as it ran still counts", async () => {
  const ad = (ProcId: number, JobStatus: number, more = {}) => ({
    ...{ ClusterId: 7, ProcId, JobStatus, QDate: TEN, JobStartDate: TEN + 1, CompletionDate: 0 },
    ...{ RemoteWallClockTime: 100, CumulativeSuspensionTime: 0, ...more },
  });
  const ads = [
    ad(0, 4, { CompletionDate: TEN + 101, CumulativeSuspensionTime: 30 }),
    ad(1, 3),
    ad(2, 2),
    ad(3, 1, { JobStartDate: undefined, RemoteWallClockTime: 0 }),
  ];
  const trace = await load(JSON.stringify(ads));
  expect(trace.jobs).toMatchObject([
    { id: "7.0", size: 70 },
    { id: "7.1", size: 100 },
  ]);
  expect(trace.skipped).toEqual({ "never-ran": 1, "still-running": 1 });
});

describe("Caddy", () => {
  const request = (i: number) => ({
    ...{ ts: TEN + i, msg: "handled request", duration: 0.25, size: 9 },
    request: { uri: "/", headers: { [`X-${i}`]: ["1"] } },
  });

  test("its other messages, however many come first, are no jobs", async () => {
    const startUp = Array(250).fill({ ts: TEN, msg: "serving" });
    const trace = await load(jsonLines(...startUp, request(1), { ...request(1), msg: "dial tcp: refused" }));
    expect(trace).toMatchObject({
      jobs: [{ release: TEN + 0.75, size: 0.25 }],
      skipped: { "not-a-job": 251 },
    });
  });

  test("clients' headers do not use up the limit on keys", async () => {
    expect((await load(jsonLines(...Array.from({ length: 1100 }, (_, i) => request(i))))).jobs).toHaveLength(
      1100,
    );
  });

  test.for([
    [(TEN + 1) * 1000, "250ms"],
    ["2026-01-05T10:00:01Z", 0.25],
  ])("ts may be %s", async ([ts, duration]) => {
    expect((await load(jsonLines({ ...request(1), ts, duration }))).jobs).toMatchObject([
      { release: TEN + 0.75, size: 0.25 },
    ]);
  });
});

test.for([
  [
    "nginx with msec",
    jsonLines({ msec: `${TEN + 1}.000`, request_time: "0.250", status: "200", request_length: "9" }),
  ],
  [
    "nginx with time_local",
    jsonLines({ time_local: "05/Jan/2026:11:00:01 +0100", request: "GET /", request_time: 0.25 }),
  ],
  [
    "k6's JSON",
    jsonLines(
      { type: "Metric", metric: "http_req_duration", data: { type: "trend" } },
      { type: "Point", metric: "vus", data: { time: "2026-01-05T10:00:01Z", value: 5 } },
      { type: "Point", metric: "http_req_duration", data: { time: "2026-01-05T10:00:01Z", value: 250 } },
    ),
  ],
  [
    "k6 in unix_milli",
    lines("metric_name,timestamp,metric_value", `http_req_duration,${TEN + 1}000,250.000000`),
  ],
  ["Nextflow's raw trace", lines("task_id\tsubmit\tduration\trealtime", `1\t${TEN}750\t9000\t250`)],
  [
    "Nextflow without realtime",
    lines("hash,submit,start,complete,duration", `a/1,${TEN}750,${TEN + 5}000,${TEN + 5}250,4500`),
  ],
  ["JMeter with dates", lines("timeStamp,elapsed,threadName", "2026/01/05 10:00:00.750,250,a")],
  ["JMeter with its names as words", lines("Time Stamp,Elapsed,Response Code", `${TEN}750,250,200`)],
  ["HTCondor with its dates in ms", jsonLines({ QDate: TEN * 1000 + 750, RemoteWallClockTime: 0.25 })],
  ["Envoy as CSV", lines("start_time,duration,response_flags", "2026-01-05T10:00:00.750Z,250,-")],
])("%s", async ([, text]) => {
  expect((await load(text)).jobs).toMatchObject([{ release: TEN + 0.75, size: 0.25 }]);
});

test("GitHub's pages of jobs, among them a skipped one that ends before it starts", async () => {
  const at = (second: number) => `2026-01-05T10:00:${second}Z`;
  const job = (id: number, conclusion: string | null, end: string | null) => ({
    ...{ id, status: conclusion ? "completed" : "in_progress", conclusion },
    ...{
      created_at: at(10),
      started_at: at(20),
      completed_at: end,
      steps: [{ started_at: at(21), completed_at: at(22) }],
    },
  });
  const pages = [
    { total_count: 3, jobs: [job(1, "success", at(50)), job(2, "skipped", at(19))] },
    { jobs: [job(3, null, null)] },
  ];
  for (const text of [JSON.stringify(pages), jsonLines(...pages)]) {
    expect(await load(text)).toMatchObject({
      jobs: [{ id: "1", release: TEN + 10, size: 30 }],
      skipped: { "never-ran": 1, "still-running": 1 },
    });
  }
});

test("the user's columns, units and rows win over the dialect's", async () => {
  const jmeter = await load(fixture("jmeter.csv"), { columns: { size: "Latency" } });
  expect(jmeter.column("size")).toEqual([0.15, 0.25, 0.35]);
  expect((await load(fixture("envoy.jsonl"), { units: { size: "s" } })).column("size")).toEqual([
    20, 500, 100,
  ]);
  expect((await load(fixture("k6.csv"), { where: { metric_name: "http_reqs" } })).column("size")).toEqual([
    0.001, 0.001,
  ]);
});

test("a table that shares only some of a dialect's columns is not taken for it", async () => {
  const trace = await load(lines("timestamp,elapsed,label", "2026-01-05,200,a"));
  expect([trace.column("size"), trace.said]).toEqual([[200], expect.stringContaining("states no unit")]);
  expect(await refusal(lines("conclusion,n", "success,1"))).toMatch(/no column for the release/);
});
