import type { RunEvent, RunStarted } from "../../machines/events.ts";
import { evolve } from "../analysis/state/evolve.ts";
import { initialState } from "../analysis/state/initial-state.ts";
import { type Moment, momentOf, type When } from "../analysis/state/moment.ts";
import { type ClusterState, copyState } from "../analysis/state/state.ts";
import { Ruler } from "../base/ruler.ts";
import { type Change, changesOf } from "./changes.ts";
import { type ListedEvent, listed } from "./listed-event.ts";
import { TargetTime } from "./target-time.ts";

const LEAST_CHUNK = 2 ** 15;

/** Consecutive events, and the cluster just before the first. */
interface Chunk {
  readonly checkpoint: ClusterState;
  readonly events: RunEvent[];
}

/** Tests an event, given the cluster just before it. */
export type EventTest = (event: RunEvent, before: ClusterState) => boolean;

/**
 * A position in a log that can move forwards and backwards. It keeps only the last two chunks that it read, so a long
 * jump back reads the log again from its start.
 */
export class LogCursor {
  ruler!: Ruler;
  private batches: AsyncIterator<RunEvent[]> | undefined;
  private chunks: Chunk[] = [];
  /** The event that the cursor is on, and the cluster just before it. */
  private current!: RunEvent;
  private before!: ClusterState;
  /** The first arrival, from which offsets count. A log with no jobs has its last event here. */
  private firstArrival!: RunEvent;
  /** The current event's tick, or after a move to a time, one before the next event. */
  private tick = 0;

  private constructor(private readonly read: () => AsyncIterator<RunEvent[]>) {}

  /** `read` gives the log's events from the start, each time that it is called. */
  static async open(read: () => AsyncIterator<RunEvent[]>): Promise<LogCursor> {
    const cursor = new LogCursor(read);
    await cursor.reopen();
    await cursor.advance(() => cursor.current.type !== "job.arrived");
    cursor.firstArrival = cursor.current;
    await cursor.seek({ seq: 0 });
    return cursor;
  }

  get seq(): number {
    return this.current.seq;
  }

  get event(): ListedEvent {
    return listed(this.before, this.current, this.ruler);
  }

  get changes(): Change[] {
    return changesOf(this.before, this.current, this.ruler);
  }

  /** The cluster just after the event. */
  get moment(): Moment {
    return momentOf(evolve(copyState(this.before), this.current), this.tick);
  }

  /** Goes as near to a moment as the log allows, and returns a caveat if that is outside the run. */
  async seek(when: When): Promise<string | undefined> {
    const target = "time" in when ? new TargetTime(when.time, this.ruler) : undefined;
    target?.add(this.firstArrival);
    const seq = "seq" in when ? Math.max(0, when.seq) : Infinity;
    const tick = target ? this.ruler.tickUpTo(target.time) : Infinity;
    const isReached = (event: RunEvent): boolean =>
      event.seq === 0 || (event.seq <= seq && event.time <= tick);
    if (!isReached(this.current)) await this.rewind(isReached);
    const isBetweenEvents = await this.advance(isReached);
    if (isBetweenEvents && tick < Infinity) this.tick = Math.max(0, tick);
    if (!target) return seq > this.seq ? `The log's events are numbered 0 to ${this.seq}.` : undefined;
    target.add(this.held(this.seq + 1) ?? this.current);
    return target.caveat;
  }

  /** Goes to the next event that passes a test, or stays if there is none. */
  async forward(test: EventTest): Promise<boolean> {
    const { seq } = this;
    const isFound = (): boolean => this.seq > seq && test(this.current, this.before);
    await this.advance(() => !isFound());
    if (isFound()) return true;
    await this.seek({ seq });
    return false;
  }

  /** Goes to the latest earlier event that passes a test, or stays if there is none. */
  async backward(test: EventTest): Promise<boolean> {
    const { seq } = this;
    let found: number | undefined;
    for (const start of new Set([this.chunks[0]!.events[0]!.seq, 0])) {
      await this.seek({ seq: start });
      await this.advance((next) => {
        if (next.seq <= seq && test(this.current, this.before)) found = this.seq;
        return next.seq <= seq;
      });
      if (found !== undefined) break;
    }
    await this.seek({ seq: found ?? seq });
    return found !== undefined;
  }

  async close(): Promise<void> {
    await this.batches?.return?.();
  }

  /** Moves on while the next event is wanted. Returns false if the log ended first. */
  private async advance(isWanted: (next: RunEvent) => boolean): Promise<boolean> {
    for (;;) {
      const next = this.held(this.seq + 1);
      if (next) {
        if (!isWanted(next)) return true;
        evolve(this.before, this.current);
        this.moveTo(next);
      } else if (!(await this.readMore())) return false;
    }
  }

  private async rewind(isEarlyEnough: (event: RunEvent) => boolean): Promise<void> {
    const chunk = this.chunks.findLast(({ events }) => isEarlyEnough(events[0]!));
    if (!chunk) return this.reopen();
    this.before = copyState(chunk.checkpoint);
    this.moveTo(chunk.events[0]!);
  }

  private async reopen(): Promise<void> {
    await this.close();
    this.batches = this.read();
    const events: RunEvent[] = (await this.batches.next()).value;
    const { setup } = events[0] as RunStarted;
    this.chunks = [{ checkpoint: initialState(setup), events }];
    this.before = initialState(setup);
    this.ruler = new Ruler(setup);
    this.moveTo(events[0]!);
  }

  /** Called with the cursor on the last event held. */
  private async readMore(): Promise<boolean> {
    const { done, value: events } = await this.batches!.next();
    if (done) return false;
    const last = this.chunks.at(-1)!;
    const { totals, machines } = this.before;
    // A chunk is at least as long as its checkpoint is large, so that copying costs little per event.
    const length = LEAST_CHUNK + machines.length + totals.arrived - totals.completed - totals.rejected;
    if (last.events.length < length) for (const event of events) last.events.push(event);
    else this.chunks = [last, { checkpoint: evolve(copyState(this.before), this.current), events }];
    return true;
  }

  private held(seq: number): RunEvent | undefined {
    const { events } = this.chunks.findLast(({ events }) => events[0]!.seq <= seq)!;
    return events[seq - events[0]!.seq];
  }

  private moveTo(event: RunEvent): void {
    this.current = event;
    this.tick = event.time;
  }
}
