import type { ChartSwitched, RunEvent } from "../../../machines/events.ts";
import { hasPhases, type Setup } from "../../../machines/setup.ts";
import { THRESHOLD_CHARTS } from "../../../machines/threshold-charts.ts";
import type { BatchType, Ignored, PlanType, RunType, WorkType } from "../../analysis/events/ignored.ts";
import { evolve } from "../../analysis/state/evolve.ts";
import { initialState } from "../../analysis/state/initial-state.ts";
import { type ClusterState, chartKey } from "../../analysis/state/state.ts";
import type { Write } from "../../analysis/summary/ordered-rows.ts";
import { describePolicy } from "../../analysis/wording/vocabulary.ts";
import { arrivalOf } from "../listed-event.ts";
import { ChromeTrace, type Track } from "./chrome-trace.ts";
import type { Exporter } from "./exporter.ts";
import { type Counter, tracksOf } from "./models.ts";
import { WorkTracks } from "./work-tracks.ts";

const percent = (part: number, whole: number): number => Math.round((1e4 * part) / whole || 0) / 100;

const COUNTERS: readonly Counter[] = [
  ["jobs in flight", ({ totals }) => totals.arrived - totals.completed - totals.rejected],
  ["rejected weight, %", ({ totals }) => percent(totals.rejectedWeight, totals.arrivedWeight)],
  ["rejected work, %", ({ totals }) => percent(totals.rejectedWork, totals.arrivedWork)],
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
  private readonly dispatcher: number;
  private readonly phases: Track | undefined;
  private readonly rejections: Track;
  private readonly work: WorkTracks;
  private readonly plan: WorkTracks | undefined;
  private readonly counters: readonly Counter[];
  private readonly charts = new Map<string, Track>();
  private readonly counted: number[] = [];

  constructor(setup: Setup, write: Write) {
    const trace = new ChromeTrace(setup, write);
    this.trace = trace;
    this.state = initialState(setup);
    this.dispatcher = trace.group("Dispatcher");
    this.phases = hasPhases(setup.policy) ? trace.track(this.dispatcher, "phases") : undefined;
    this.rejections = trace.track(this.dispatcher, "rejections");
    this.work = new WorkTracks(trace, setup, "real");
    this.plan = setup.policy.name === "b" ? new WorkTracks(trace, setup, "plan") : undefined;
    this.counters = [...COUNTERS, ...(this.phases ? PHASE_COUNTERS : []), ...tracksOf(setup).counters];
  }

  add(event: RunEvent): void {
    if (event.time > this.state.time) this.count();
    const id = arrivalOf(this.state, event)?.id ?? "";
    // The state goes first, so that an event which the log does not account for is refused before it is drawn.
    evolve(this.state, event);
    this.work.add(event, id);
    this.plan?.add(event, id);
    this.draw(event, id);
  }

  finish(): string[] {
    const { setup } = this.state;
    this.count();
    for (const tracks of [this.work, this.plan]) tracks?.finish(this.state.time);
    this.trace.close(this.state.time, { run: setup.id, policy: describePolicy(setup), origin: setup.origin });
    return [];
  }

  private draw(event: RunEvent, id: string): void {
    const { trace, phases } = this;
    const { time, seq } = event;
    switch (event.type) {
      case "machine.failed":
        for (const track of this.work.tracksOn(event.machine))
          trace.begin(track, time, { name: "down", cat: "outage" });
        break;
      case "machine.recovered":
        for (const track of this.work.tracksOn(event.machine)) trace.end(track, time);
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
      case "chart.switched":
        this.drawSwitch(event);
        break;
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
          | WorkType
          | PlanType
          | `job.${"arrived" | "dispatched" | "shelved" | "completed"}`
          | "chart.moved"
          | `stack.${"pushed" | "popped"}`
        >;
    }
  }

  /** Each chart has a track, with a slice for each stay in its second state. */
  private drawSwitch(event: ChartSwitched): void {
    const { trace, charts } = this;
    const { chart, time, seq, to, value, limit } = event;
    const key = chartKey(event);
    const track = charts.get(key) ?? trace.track(this.dispatcher, key);
    charts.set(key, track);
    if (to === THRESHOLD_CHARTS[chart].states[0].name) trace.end(track, time);
    else trace.begin(track, time, { name: to, cat: "chart", args: { seq, value, limit } });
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
