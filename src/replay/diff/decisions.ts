import type { EventType, RunEvent } from "../../../machines/events.ts";
import { hasPhases, type Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { isSameEvent, isSameValue } from "../same-event.ts";
import { differingSettings } from "./settings.ts";

/**
 * Which events are compared between runs with different settings. What happens to jobs and machines always is, and a
 * phase's end is if both policies have phases.
 */
const COUNTS: Readonly<Record<EventType, boolean | "with phases">> = {
  "run.started": false,
  "run.ended": true,
  "job.arrived": true,
  "job.dispatched": true,
  "job.queued": true,
  "job.reserved": false,
  "job.allocated": true,
  "job.completed": true,
  "job.rejected": true,
  "attempt.failed": true,
  "job.shelved": false,
  "work.started": true,
  "work.stopped": false,
  "plan.started": false,
  "plan.stopped": false,
  "plan.shelved": false,
  "plan.finished": false,
  "plan.dropped": false,
  "chart.moved": false,
  "chart.switched": false,
  "phase.started": false,
  "phase.ended": "with phases",
  "stack.pushed": false,
  "stack.popped": false,
  "machine.failed": true,
  "machine.recovered": true,
};

/**
 * The fields that say what was decided. The numbers behind a decision are left out, since any change of constants
 * changes them.
 */
const CHOICES = [
  "type",
  "job",
  "id",
  "weight",
  "machines",
  "machine",
  "partition",
  "processors",
  "reason",
  "ending",
  "next",
];

/** Says which events of two runs are to be compared, and when two are alike. */
export class Decisions {
  /** Two times this close may be one time, rounded to each run's ticks. */
  readonly slack: number;
  private readonly left: Timescale;
  private readonly right: Timescale;
  /** With equal settings every event counts, to its last field. */
  private readonly isRerun: boolean;
  private readonly havePhases: boolean;

  constructor(first: Setup, second: Setup) {
    this.left = new Timescale(first);
    this.right = new Timescale(second);
    this.slack = first.resolution === second.resolution ? 0 : Math.max(first.resolution, second.resolution);
    this.havePhases = hasPhases(first.policy) && hasPhases(second.policy);
    this.isRerun = first.origin === second.origin && differingSettings(first, second).length === 0;
  }

  counts({ type }: RunEvent): boolean {
    if (this.isRerun) return type !== "run.started";
    return COUNTS[type] === "with phases" ? this.havePhases : COUNTS[type];
  }

  areAlike(a: RunEvent, b: RunEvent): boolean {
    if (this.isRerun) return isSameEvent(a, b);
    if (!CHOICES.every((key) => isSameValue(a[key as keyof RunEvent], b[key as keyof RunEvent])))
      return false;
    const { left, right, slack } = this;
    const isOnTime = Math.abs(left.timeAt(a.time) - right.timeAt(b.time)) <= slack;
    if (a.type === "job.arrived" && b.type === "job.arrived")
      return isOnTime && Math.abs(left.units(a.size) - right.units(b.size)) <= slack;
    // Rounding adds up, so between two resolutions only the order of the other events can be compared.
    return isOnTime || slack > 0;
  }
}
