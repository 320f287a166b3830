import { assert } from "../assert.ts";
import { type Alarm, Stage } from "../clock.ts";
import { Heap } from "../heap.ts";
import type { Job } from "../job.ts";
import type { World } from "../world.ts";
import type { ClientSettings } from "./settings.ts";

interface Retry {
  readonly due: number;
  readonly request: number;
  readonly failed: Job;
}

/** The retries that are waiting out their backoff. Those due in one tick go in the order of their requests. */
export class Retries {
  private readonly pending = new Heap<Retry>(
    (a, b) => a.due < b.due || (a.due === b.due && a.request < b.request),
  );
  private readonly alarm: Alarm;

  constructor(
    private readonly settings: ClientSettings,
    private readonly world: World,
    private readonly random: () => number,
    onDue: () => void,
  ) {
    this.alarm = world.clock.alarm(Stage.retry, 0, onDue);
  }

  get count(): number {
    return this.pending.size;
  }

  /** Schedules the attempt that follows a failed one, and returns the ticks until then. */
  schedule(failed: Job): number {
    const { clock, timescale } = this.world;
    const { backoff, maxBackoff = Infinity, jitter } = this.settings;
    const doubled = timescale.ticks(backoff) * 2 ** ((failed.attempt ?? 1) - 1);
    const longest = Math.min(doubled, timescale.ticks(maxBackoff));
    const ticks = Math.max(1, longest - Math.floor(longest * jitter * this.random()));
    this.pending.add({ due: clock.now + ticks, request: failed.request ?? failed.index, failed });
    this.setAlarm();
    return ticks;
  }

  /** Makes the job of the retry that is due. */
  take(index: number): Job {
    const retry = this.pending.shift();
    assert(retry, "Only a pending retry sets the alarm.");
    this.setAlarm();
    const { id, sizeTicks, weight, machines, details, attempt = 1 } = retry.failed;
    return {
      index,
      id,
      releaseTicks: retry.due,
      sizeTicks,
      weight,
      machines,
      // A job cannot start before it arrives, so a recorded start that has passed says nothing of a retry.
      details:
        (details?.recordedStart ?? Infinity) < retry.due ? { ...details, recordedStart: undefined } : details,
      request: retry.request,
      attempt: attempt + 1,
    } satisfies Record<keyof Job, unknown>;
  }

  private setAlarm(): void {
    this.alarm.set(this.pending.first?.due ?? Infinity);
  }
}
