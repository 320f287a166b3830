import type { EventType, RunEvent } from "../../../machines/events.ts";
import { hasPhases, type Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { differingSettings } from "./settings.ts";

/** What happens to jobs and machines, under any policy. */
const DECISIONS: readonly EventType[] = [
  "job.arrived",
  "job.dispatched",
  "job.rejected",
  "job.completed",
  "work.started",
  "machine.failed",
  "machine.recovered",
  "run.ended",
];

/** What was decided, as against the numbers that decided it, which any change of constants changes. */
const CHOICES = ["type", "job", "id", "weight", "machines", "machine", "reason", "ending"];

type Fields = Readonly<Record<string, unknown>>;

/** Says which events of two runs are to be compared, and when two are alike. */
export class Decisions {
  /** Two times this close may be one time, rounded to each run's ticks. */
  readonly slack: number;
  private readonly left: Timescale;
  private readonly right: Timescale;
  /** Undefined when the settings are equal: then every event counts, to its last field. */
  private readonly types: ReadonlySet<EventType> | undefined;

  constructor(first: Setup, second: Setup) {
    this.left = new Timescale(first);
    this.right = new Timescale(second);
    this.slack = first.resolution === second.resolution ? 0 : Math.max(first.resolution, second.resolution);
    const endings: EventType[] = hasPhases(first.policy) && hasPhases(second.policy) ? ["phase.ended"] : [];
    const isRerun = first.origin === second.origin && differingSettings(first, second).length === 0;
    this.types = isRerun ? undefined : new Set([...DECISIONS, ...endings]);
  }

  counts({ type }: RunEvent): boolean {
    return this.types?.has(type) ?? type !== "run.started";
  }

  areAlike(a: RunEvent, b: RunEvent): boolean {
    if (!this.types) return agreeOn(Object.keys(a), a, b) && Object.keys(a).length === Object.keys(b).length;
    if (!agreeOn(CHOICES, a, b)) return false;
    const { left, right, slack } = this;
    const isOnTime = Math.abs(left.timeAt(a.time) - right.timeAt(b.time)) <= slack;
    if (a.type === "job.arrived" && b.type === "job.arrived")
      return isOnTime && Math.abs(left.units(a.size) - right.units(b.size)) <= slack;
    // Rounding adds up, so between two resolutions only the order of the other events can be compared.
    return isOnTime || slack > 0;
  }
}

function agreeOn(keys: readonly string[], a: object, b: object): boolean {
  return keys.every((key) => {
    const [x, y] = [(a as Fields)[key], (b as Fields)[key]];
    return x === y || (typeof x === "object" && JSON.stringify(x) === JSON.stringify(y));
  });
}
