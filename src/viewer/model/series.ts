import type { RunEvent } from "../../../machines/events.ts";
import type {
  BatchType,
  Ignored,
  OutageType,
  PhaseType,
  PlanType,
  RunType,
} from "../../analysis/events/ignored.ts";
import { remainingTicks } from "../../analysis/state/queues.ts";
import type { ClusterState } from "../../analysis/state/state.ts";
import { countUpTo } from "../../base/search.ts";
import type { Jobs } from "./jobs.ts";

/** A quantity over time, as the corners of a line. */
export class Series {
  readonly time: number[] = [];
  readonly value: number[] = [];

  add(tick: number, value: number): void {
    this.time.push(tick);
    this.value.push(value);
  }

  /** The first time at which it stood highest. */
  get peakTick(): number {
    const { value } = this;
    return this.time[value.reduce((best, next, i) => (next > value[best]! ? i : best), 0)] ?? 0;
  }

  at(tick: number): number {
    const { time, value } = this;
    const next = countUpTo(time, tick);
    if (next === 0 || next === time.length) return value[next - 1] ?? 0;
    const progress = (tick - time[next - 1]!) / (time[next]! - time[next - 1]!);
    return value[next - 1]! + progress * (value[next]! - value[next - 1]!);
  }

  /** The highest value in each of some equal parts of a span, so that no spike is lost between pixels. */
  peaks(from: number, to: number, parts: number): Float64Array {
    const peaks = new Float64Array(parts);
    const edge = (part: number): number => from + ((to - from) * part) / parts;
    let corner = countUpTo(this.time, from);
    for (let part = 0; part < parts; part++) {
      let peak = this.at(edge(part));
      for (const end = edge(part + 1); this.time[corner]! <= end; corner++) {
        peak = Math.max(peak, this.value[corner]!);
      }
      peaks[part] = peak;
    }
    return peaks;
  }

  /** The mean in each such part, for a quantity whose every peak is the same ceiling. */
  means(from: number, to: number, parts: number): Float64Array {
    const width = (to - from) / parts;
    let corner = countUpTo(this.time, from);
    return new Float64Array(parts).map((_, part) => {
      const [start, end] = [from + part * width, from + (part + 1) * width];
      let [area, time, value] = [0, start, this.at(start)];
      for (; this.time[corner]! <= end; corner++) {
        area += ((this.time[corner]! - time) * (value + this.value[corner]!)) / 2;
        time = this.time[corner]!;
        value = this.value[corner]!;
      }
      return (area + ((end - time) * (value + this.at(end))) / 2) / width;
    });
  }
}

/** The unfinished work on the machines, in ticks. */
export class Backlog extends Series {
  private ticks = 0;
  private since = 0;
  private working = 0;

  /** Takes the state before the event. */
  follow(event: RunEvent, { arriving, machines }: ClusterState): void {
    this.ticks -= this.working * (event.time - this.since);
    this.since = event.time;
    switch (event.type) {
      case "job.dispatched":
        this.change(event, event.service ?? arriving?.size ?? 0);
        break;
      case "job.rejected": {
        const lane = machines[event.machine ?? -1]?.real;
        const held = lane?.jobs.get(event.job);
        if (held) this.change(event, -remainingTicks(lane!, held, event.time));
        break;
      }
      case "work.started":
      case "work.stopped":
      case "job.completed":
        this.working += event.type === "work.started" ? 1 : -1;
        this.change(event, 0);
        break;
      default:
        event.type satisfies Ignored<
          RunType | BatchType | PlanType | PhaseType | OutageType | "job.arrived" | "job.shelved"
        >;
    }
  }

  private change({ time }: RunEvent, ticks: number): void {
    if (this.time.at(-1) !== time) this.add(time, this.ticks);
    if (ticks === 0) return;
    this.ticks += ticks;
    this.add(time, this.ticks);
  }
}

/** A quantity that holds still between changes. What it passes through within one tick is not kept. */
export class Steps extends Series {
  /** A change of less than `slack`, as a share of the value, is passed over. */
  constructor(private readonly slack = 0) {
    super();
  }

  set(tick: number, value: number): void {
    const last = this.value.length - 1;
    const old = last < 0 ? 0 : this.value[last]!;
    if (last >= 0 && this.time[last] === tick) this.value[last] = value;
    else if (Math.abs(value - old) > this.slack * old) {
      this.add(tick, old);
      this.add(tick, value);
    }
  }
}

/** How long the oldest unfinished job has been in the cluster, up to the run's last tick. */
export function addOldestAges(ages: Series, { release, end }: Jobs, lastTick: number): void {
  let since = -Infinity;
  for (let job = 0; job < release.length; job++) {
    const until = Math.min(end[job]!, lastTick);
    if (until <= since) continue;
    const arrived = release[job]!;
    const from = Math.max(since, arrived);
    ages.add(from, from - arrived);
    ages.add(until, until - arrived);
    if (end[job] !== Infinity) ages.add(until, 0);
    since = until;
  }
}
