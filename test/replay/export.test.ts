import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { BatsimExporter } from "../../src/replay/export/batsim.ts";
import { PerfettoExporter } from "../../src/replay/export/perfetto.ts";
import { batchStory } from "../machines/batch/support.ts";
import { runsAt } from "../support/logs.ts";
import { eventsOf, jobRows, ofType, rowsOf, story, summaryOf } from "../support/runs.ts";
import { anyCluster } from "./support.ts";

function exported(Exporter, events, options = {}) {
  let text = "";
  const exporter = new Exporter(
    events[0].setup,
    (more) => {
      text += more;
    },
    options,
  );
  for (const event of events) exporter.add(event);
  const notices = exporter.finish();
  return { text, notices };
}

const traceOf = (events) => JSON.parse(exported(PerfettoExporter, events).text).traceEvents;
const slicesOf = (trace, category) => trace.filter(({ cat }) => cat === category);

test("no slice overlaps the next on its track, in doubles or in nanoseconds, whatever the unit or a cut", () => {
  const units = fc.constantFrom("ns", "us", "ms", "s", "h");
  fc.assert(
    fc.property(anyCluster, units, fc.nat(), (given, unit, cut) => {
      const jobs = given.workload.jobs.map((job) => ({
        ...job,
        release: job.release / 3,
        size: job.size * 33.37,
      }));
      const events = eventsOf({
        ...given,
        outages: given.outages?.slice(0, 1),
        unit,
        resolution: 1e-5,
        workload: { jobs },
      });
      const ends = new Map();
      for (const { ph, tid, ts, dur } of traceOf(events.slice(0, 1 + (cut % (2 * events.length))))) {
        if (ph !== "X") continue;
        const [end, endNanoseconds] = ends.get(tid) ?? [0, 0];
        if (ts < end || Math.trunc(ts * 1000) < endNanoseconds || dur < 0)
          expect.fail(`An overlap at ${ts}.`);
        ends.set(tid, [ts + dur, Math.trunc(ts * 1000) + Math.ceil(dur * 1000)]);
      }
    }),
    runsAt(0.5),
  );
});

test("a completed job's slices add up to its service, and every phase, rejection and outage is drawn", () => {
  fc.assert(
    fc.property(anyCluster, (scenario) => {
      const events = eventsOf(scenario);
      const trace = traceOf(events);
      const served = new Map();
      for (const { name, dur } of slicesOf(trace, "work")) served.set(name, (served.get(name) ?? 0) + dur);
      for (const { job } of ofType(events, "job.completed")) {
        const { service } =
          events.find((event) => event.type === "job.dispatched" && event.job === job) ?? {};
        expect(served.get(String(job + 1))).toBe(1e6 * (service ?? scenario.workload.jobs[job].size));
      }
      const drawn = { phase: "phase.started", rejection: "job.rejected", outage: "machine.failed" };
      for (const [category, type] of Object.entries(drawn))
        expect(slicesOf(trace, category)).toHaveLength(ofType(events, type).length);
    }),
    runsAt(0.5),
  );
});

test("tracks are named, and a counter changes once an instant", () => {
  const jobs = [
    [0, 2],
    [0, 3],
  ];
  const events = eventsOf(
    story("a", jobs, { machines: undefined, groups: [{ name: "gpu", count: 2 }], unit: "ms" }),
  );
  expect(exported(PerfettoExporter, events).text).toMatch(/^\{"traceEvents":/);
  const named = (wanted) => traceOf(events).filter(({ name }) => name === wanted);
  expect(named("thread_name").map(({ args }) => args.name)).toEqual([
    "phases",
    "rejections",
    "machine 0 (gpu)",
    "machine 1 (gpu)",
  ]);
  expect(named("jobs in flight").map(({ ts, args }) => `${args.value} at ${ts}`)).toEqual([
    "2 at 0",
    "1 at 2000",
    "0 at 3000",
  ]);
});

test("a run too long for Perfetto is refused", () => {
  expect(() => traceOf(eventsOf(story("random", [[0, 1e10]])))).toThrow("292 years");
});

/** The processors in use over time, worked out from the columns that evalys works it out from. */
function loadOf(rows) {
  const holders = new Map();
  let area = 0;
  for (const { submission_time, waiting_time, execution_time, allocated_resources } of rows) {
    const start = Number((+submission_time + +waiting_time).toFixed(6));
    for (const range of allocated_resources.split(" ").filter(Boolean)) {
      const [first, last = first] = range.split("-").map(Number);
      for (let processor = first; processor <= last; processor++) {
        holders.set(processor, [
          ...(holders.get(processor) ?? []),
          [start, Number((start + +execution_time).toFixed(6))],
        ]);
        area += +execution_time;
      }
    }
  }
  const overlaps = (spans) => spans.sort(([a], [b]) => a - b).some(([start], i) => start < spans[i - 1]?.[1]);
  return { area, isOverlapped: [...holders.values()].some(overlaps) };
}

test("in Batsim's table no processor is held twice, and the utilisation is the summary's", async () => {
  async function check(scenario) {
    const events = eventsOf(scenario);
    const { area, isOverlapped } = loadOf(rowsOf(exported(BatsimExporter, events).text));
    const { utilisation, duration, machines } = await summaryOf(events);
    expect(isOverlapped).toBe(false);
    expect(area).toBeCloseTo(utilisation * duration * machines, 4);
  }
  await check(await load("dozen"));
  await fc.assert(fc.asyncProperty(anyCluster, check), runsAt(0.4));
});

test("with a row for each job, each agrees with its outcome", () => {
  fc.assert(
    fc.property(anyCluster, (scenario) => {
      const events = eventsOf(scenario);
      const rows = rowsOf(exported(BatsimExporter, events, { perJob: true }).text).sort(
        (a, b) => a.job_id - b.job_id,
      );
      const expected = jobRows(events).map(({ id, release, start, reason, end, flow }) => ({
        job_id: id,
        submission_time: release,
        starting_time: start,
        final_state: !reason ? "COMPLETED_SUCCESSFULLY" : start ? "COMPLETED_KILLED" : "REJECTED",
        ...(!reason && { finish_time: end, turnaround_time: flow }),
      }));
      expect(rows).toMatchObject(expected);
      for (const row of rows) expect(row.finish_time - row.starting_time).toBe(+row.execution_time);
    }),
    runsAt(0.3),
  );
});

test("a batch job is exported with its processors and its request, and if killed, with the work that it had", () => {
  const events = eventsOf(
    batchStory({ name: "fcfs", timeout: 6 }, 4, [
      [0, 9, 3, { requested: 12 }],
      [0, 1, 4],
    ]),
  );
  expect(rowsOf(exported(BatsimExporter, events).text)).toMatchObject([
    {
      final_state: "COMPLETED_KILLED",
      success: "0",
      execution_time: "6",
      allocated_resources: "0-2",
      requested_number_of_resources: "3",
      requested_time: "12",
      metadata: "timed-out",
    },
    { final_state: "REJECTED", allocated_resources: "", requested_number_of_resources: "4" },
  ]);
  const trace = traceOf(events);
  expect(slicesOf(trace, "work")).toMatchObject([
    { name: "1", dur: 6e6, args: { seq: 5, machines: "0-2", end: "rejected" } },
  ]);
  expect(trace.filter(({ name }) => name === "processors in use").map(({ args }) => args.value)).toEqual([
    3, 0,
  ]);
});

test("Batsim's times are seconds without noise, and a preempted or unfinished job gets a notice", () => {
  const jobs = [
    [100, 700],
    [300, 100],
  ];
  const events = eventsOf(story("greedy", jobs, { unit: "ms" }));
  const { text, notices } = exported(BatsimExporter, events);
  const job = { job_id: "1", requested_time: "0.7" };
  expect(rowsOf(text).slice(1)).toMatchObject([
    { ...job, submission_time: "0.1", execution_time: "0.2", finish_time: "0.3", metadata: "stretch 1 of 2" },
    { ...job, submission_time: "0.3", waiting_time: "0.1", finish_time: "0.9", metadata: "stretch 2 of 2" },
  ]);
  expect(notices).toEqual([expect.stringContaining("interrupted on 1 job.")]);
  expect(exported(BatsimExporter, events.slice(0, 4)).notices).toEqual(["Left out as unfinished: 1 job."]);
});
