import fc from "fast-check";
import { expect, test } from "vitest";
import { BatsimExporter } from "../../src/replay/export/batsim.ts";
import { PerfettoExporter } from "../../src/replay/export/perfetto.ts";
import { anyScenario, runsAt } from "../support/logs.ts";
import { eventsOf, jobRows, ofType, rowsOf, story } from "../support/runs.ts";

function exported(Exporter, events) {
  let text = "";
  const exporter = new Exporter(events[0].setup, (more) => {
    text += more;
  });
  for (const event of events) exporter.add(event);
  const notices = exporter.finish();
  return { text, notices };
}

const traceOf = (events) => JSON.parse(exported(PerfettoExporter, events).text).traceEvents;
const slicesOf = (trace, category) => trace.filter(({ cat }) => cat === category);

test("no slice overlaps the next on its track, in doubles or in nanoseconds, whatever the unit or a cut", () => {
  const units = fc.constantFrom("ns", "us", "ms", "s", "h");
  fc.assert(
    fc.property(anyScenario, units, fc.nat(), (given, unit, cut) => {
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
    fc.property(anyScenario, (scenario) => {
      const events = eventsOf(scenario);
      const trace = traceOf(events);
      const served = new Map();
      for (const { name, dur } of slicesOf(trace, "work")) served.set(name, (served.get(name) ?? 0) + dur);
      for (const { job } of ofType(events, "job.completed")) {
        const { service } = events.find((event) => event.type === "job.dispatched" && event.job === job);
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

test("Batsim's table has a row for each job, which agrees with its outcome", () => {
  fc.assert(
    fc.property(anyScenario, (scenario) => {
      const events = eventsOf(scenario);
      const rows = rowsOf(exported(BatsimExporter, events).text).sort((a, b) => a.job_id - b.job_id);
      const expected = jobRows(events).map(({ id, release, machine, reason, end, flow }) => ({
        job_id: id,
        submission_time: release,
        final_state: reason ? "REJECTED" : "COMPLETED_SUCCESSFULLY",
        finish_time: reason ? "" : end,
        turnaround_time: flow,
        allocated_resources: reason ? "" : machine,
      }));
      expect(rows).toMatchObject(expected);
      for (const row of rows) expect(row.finish_time - row.starting_time).toBe(+row.execution_time);
    }),
    runsAt(0.3),
  );
});

test("Batsim's times are seconds without noise, and a preempted or unfinished job gets a notice", () => {
  const jobs = [
    [100, 700],
    [300, 100],
  ];
  const events = eventsOf(story("greedy", jobs, { unit: "ms" }));
  const { text, notices } = exported(BatsimExporter, events);
  expect(rowsOf(text)[1]).toMatchObject({
    requested_time: "0.7",
    starting_time: "0.1",
    execution_time: "0.8",
    finish_time: "0.9",
  });
  expect(notices).toEqual([expect.stringContaining("interrupted on 1 job.")]);
  expect(exported(BatsimExporter, events.slice(0, 4)).notices).toEqual(["Left out as unfinished: 1 job."]);
});
