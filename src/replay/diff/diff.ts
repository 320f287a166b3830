import type { RunEvent, RunStarted } from "../../../machines/events.ts";
import { isInput } from "../../../machines/job.ts";
import type { Setup } from "../../../machines/setup.ts";
import { evolve } from "../../analysis/state/evolve.ts";
import { initialState } from "../../analysis/state/initial-state.ts";
import { type Moment, momentOf } from "../../analysis/state/moment.ts";
import type { ClusterState } from "../../analysis/state/state.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { Tally } from "../../analysis/summary/tally.ts";
import { InputError } from "../../base/errors.ts";
import { Ruler } from "../../base/ruler.ts";
import { explainModelOf } from "../explain/models.ts";
import { whyRejected } from "../explain/why-rejected.ts";
import { type ListedEvent, listed } from "../listed-event.ts";
import { Decisions } from "./decisions.ts";
import { type Common, type Effects, EffectsTally, type Side } from "./effects.ts";
import { differingSettings, type SettingDifference } from "./settings.ts";

/** One run at the point where it first differs from the other. */
export interface Parting {
  /** Its next event, which `whoDecides` tells from a decision; undefined if its log breaks off here. */
  readonly event?: ListedEvent;
  /** The numbers behind a dispatch, a batch job's start or a rejection, in words. */
  readonly why?: string;
  /** Just before the earlier of the two runs' decisions. */
  readonly state: Moment;
}

/** Each pair holds the first run, then the second. */
export interface Difference {
  /** Whether the settings and every event are the same. */
  readonly same: boolean;
  readonly settings: readonly SettingDifference[];
  /** Undefined if the runs decide alike throughout. */
  readonly parting?: readonly [Parting, Parting];
  readonly jobs: Effects;
  readonly common: Common;
  /** The flows and waits in each are over the jobs that it completed, so a run that rejects more looks faster. */
  readonly summaries: readonly [Summary, Summary];
}

export interface NamedEvents {
  /** What errors call them. */
  readonly name: string;
  readonly batches: AsyncIterator<readonly RunEvent[]>;
}

/** One run, read an event at a time. */
class RunReader {
  readonly state: ClusterState;
  readonly tally: Tally;
  readonly ruler: Ruler;
  private position = 0;

  private constructor(
    private readonly source: NamedEvents,
    private batch: readonly RunEvent[],
  ) {
    const { setup } = batch[0] as RunStarted;
    this.state = initialState(setup);
    this.tally = new Tally(setup);
    this.ruler = new Ruler(setup);
  }

  static async open(source: NamedEvents): Promise<RunReader> {
    return new RunReader(source, (await source.batches.next()).value);
  }

  /** The next event; undefined after the last. */
  get head(): RunEvent | undefined {
    return this.batch[this.position];
  }

  get headTime(): number {
    return this.head ? this.ruler.timeAt(this.head.time) : Infinity;
  }

  /** `time` is that of the earlier of the two heads. */
  partingAt(time: number): Parting {
    const { head, state, ruler } = this;
    if (!head) return { state: momentOf(state) };
    const tick = time < this.headTime ? Math.max(state.time, ruler.tickUpTo(time)) : head.time;
    return { event: listed(state, head, ruler), why: this.why(head), state: momentOf(state, tick) };
  }

  /** Moves past the head. It returns a promise only when it must read, since an await for every event is slow. */
  advance(): Promise<void> | undefined {
    const event = this.batch[this.position++]!;
    try {
      evolve(this.state, event);
    } catch (error) {
      throw error instanceof InputError ? error.at({ file: this.source.name }) : error;
    }
    return this.position < this.batch.length ? undefined : this.refill();
  }

  private async refill(): Promise<void> {
    this.batch = (await this.source.batches.next()).value ?? [];
    this.position = 0;
  }

  private why(event: RunEvent): string | undefined {
    const { state, ruler } = this;
    return event.type === "job.rejected"
      ? whyRejected(state, event, ruler)
      : explainModelOf(state, ruler).whyPlaced(event);
  }
}

/** Compares two runs in one pass over both, and lists the `top` jobs most affected in each way. */
export async function diffRuns(
  first: NamedEvents,
  second: NamedEvents,
  top: number,
  onSetup?: (setup: Setup) => void,
): Promise<Difference> {
  try {
    const readers = [await RunReader.open(first), await RunReader.open(second)] as const;
    for (const { state } of readers) onSetup?.(state.setup);
    return await compare(readers, top);
  } finally {
    for (const { batches } of [first, second]) await batches.return?.();
  }
}

async function compare(readers: readonly [RunReader, RunReader], top: number): Promise<Difference> {
  const [left, right] = readers;
  const decisions = new Decisions(left.state.setup, right.state.setup);
  const effects = new EffectsTally([left.ruler, right.ruler], decisions.slack, top);
  function take(side: Side): Promise<void> | undefined {
    const reader = readers[side];
    const event = reader.head!;
    const reading = reader.advance();
    if (event.type === "job.arrived" && isInput(event)) effects.arrive(side, event);
    const outcome = reader.tally.addForInput(event);
    if (outcome) effects.settle(side, outcome);
    return reading;
  }

  let parting: Difference["parting"];
  while (left.head || right.head) {
    const [a, b] = [left.head, right.head];
    let reading: Promise<unknown> | undefined;
    if (parting) reading = take(left.headTime <= right.headTime ? 0 : 1);
    else if (a && !decisions.counts(a)) reading = take(0);
    else if (b && !decisions.counts(b)) reading = take(1);
    else if (a && b && decisions.areAlike(a, b)) {
      reading = take(0);
      reading = reading ? reading.then(() => take(1)) : take(1);
    } else {
      const time = Math.min(left.headTime, right.headTime);
      parting = [left.partingAt(time), right.partingAt(time)];
    }
    if (reading) await reading;
  }

  const settings = differingSettings(left.state.setup, right.state.setup);
  const summaries = [left.tally.summary(), right.tally.summary()] as const;
  return {
    same: settings.length === 0 && !parting,
    settings,
    parting,
    jobs: effects.effects,
    common: effects.common,
    summaries,
  };
}
