import type { RunEvent, WorkStarted } from "../../../machines/events.ts";
import { hasPhases, type Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { evolve } from "../../analysis/evolve.ts";
import type { BatchType, Ignored, RunType } from "../../analysis/ignored.ts";
import { type ClusterState, initialState } from "../../analysis/state.ts";
import { describePolicy } from "../../analysis/vocabulary.ts";
import { arrivalOf } from "../listing.ts";
import { ChromeTrace, type Track } from "./chrome-trace.ts";
import type { Exporter, Write } from "./exporter.ts";

type Counter = readonly [name: string, read: (state: ClusterState) => number];

const COUNTERS: readonly Counter[] = [
  ["jobs in flight", ({ totals }) => totals.arrived - totals.completed - totals.rejected],
  [
    "rejected weight, %",
    ({ totals }) => Math.round((1e4 * totals.rejectedWeight) / totals.arrivedWeight || 0) / 100,
  ],
];

const PHASE_COUNTERS: readonly Counter[] = [
  ["estimate T", ({ phase }) => phase?.start.estimate ?? 0],
  ["level", ({ phase }) => phase?.start.level ?? 0],
  ["stack entries", ({ stack }) => stack.length],
];

/** A track for each machine (under `b`, another for its plan), the phases, the rejections and some counters. */
export class PerfettoExporter implements Exporter {
  private readonly trace: ChromeTrace;
  private readonly state: ClusterState;
  private readonly timescale: Timescale;
  private readonly dispatcher: number;
  private readonly phases: Track | undefined;
  private readonly rejections: Track;
  private readonly machines: readonly Track[];
  private readonly plans: readonly Track[];
  private readonly counters: readonly Counter[];
  private readonly counted: number[] = [];

  constructor(setup: Setup, write: Write) {
    const trace = new ChromeTrace(setup, write);
    const groupNames = setup.groups.flatMap(({ name, count }) => new Array<string>(count).fill(` (${name})`));
    const machineTracks = (pid: number): Track[] =>
      Array.from({ length: setup.machines }, (_, i) =>
        trace.track(pid, `machine ${i}${groupNames[i] ?? ""}`),
      );

    this.trace = trace;
    this.state = initialState(setup);
    this.timescale = new Timescale(setup);
    this.dispatcher = trace.group("Dispatcher");
    this.phases = hasPhases(setup.policy) ? trace.track(this.dispatcher, "phases") : undefined;
    this.rejections = trace.track(this.dispatcher, "rejections");
    this.machines = machineTracks(trace.group("Machines"));
    this.plans = setup.policy.name === "b" ? machineTracks(trace.group("Plan")) : [];
    this.counters = this.phases ? [...COUNTERS, ...PHASE_COUNTERS] : COUNTERS;
  }

  add(event: RunEvent): void {
    if (event.time > this.state.time) this.count();
    const arrival = arrivalOf(this.state, event);
    // First, so that an event which the log does not account for is refused before it is drawn.
    evolve(this.state, event);
    this.draw(event, arrival?.id ?? "");
  }

  finish(): string[] {
    const { id, policy, origin } = this.state.setup;
    this.count();
    this.trace.close(this.state.time, { run: id, policy: describePolicy(policy), origin });
    return [];
  }

  private draw(event: RunEvent, id: string): void {
    const { trace, phases } = this;
    const { time, seq } = event;
    switch (event.type) {
      case "work.started":
      case "plan.started": {
        const cat = event.type === "work.started" ? "work" : "plan";
        trace.begin(this.trackOf(event), time, { name: id, cat, args: { seq } });
        break;
      }
      case "work.stopped":
      case "plan.stopped":
        if (!trace.cancel(this.trackOf(event), time))
          trace.end(this.trackOf(event), time, { end: event.cause });
        // The log tells of a failure first, and then of the work that it stops.
        if (event.cause === "outage") this.drawOutage(this.trackOf(event), time);
        break;
      case "job.completed":
        trace.end(this.trackOf(event), time, { end: "completed", flow: this.timescale.units(event.flow) });
        break;
      case "plan.finished":
        trace.end(this.trackOf(event), time, { end: "completed" });
        break;
      case "machine.failed":
        if (this.state.machines[event.machine]!.real.running === undefined)
          this.drawOutage(this.trackOf(event), time);
        break;
      case "machine.recovered":
        trace.end(this.trackOf(event), time);
        break;
      case "job.rejected": {
        const { reason, machine, value, limit } = event;
        trace.instant(this.rejections, time, {
          name: reason,
          cat: "rejection",
          args: { seq, id, machine, value, limit },
        });
        break;
      }
      case "phase.started": {
        const { phase, level, estimate, quota } = event;
        if (phases)
          trace.begin(phases, time, {
            name: `phase ${phase}`,
            cat: "phase",
            args: { seq, level, estimate, quota },
          });
        break;
      }
      case "phase.ended":
        if (phases) trace.end(phases, time, { ending: event.ending, value: event.value, limit: event.limit });
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | BatchType
          | "job.arrived"
          | "job.dispatched"
          | "job.shelved"
          | "plan.shelved"
          | "plan.dropped"
          | "chart.moved"
          | "stack.pushed"
          | "stack.popped"
        >;
    }
  }

  private drawOutage(track: Track, time: number): void {
    if (track.pid === this.machines[0]!.pid) this.trace.begin(track, time, { name: "down", cat: "outage" });
  }

  private trackOf({ type, machine }: Pick<WorkStarted, "machine"> & { type: string }): Track {
    return (type.startsWith("plan.") ? this.plans : this.machines)[machine]!;
  }

  /** Once an instant is over, writes the counters that it changed. */
  private count(): void {
    for (const [i, [name, read]] of this.counters.entries()) {
      const value = read(this.state);
      if (value !== this.counted[i]) this.trace.counter(this.dispatcher, this.state.time, name, value);
      this.counted[i] = value;
    }
  }
}
