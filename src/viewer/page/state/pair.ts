import { batch, type Signal, signal } from "@preact/signals";
import type { RunEvent } from "../../../../machines/events.ts";
import { SECONDS_IN, type Setup } from "../../../../machines/setup.ts";
import { type Difference, diffRuns, type NamedEvents } from "../../../replay/diff/diff.ts";
import type { AffectedJob, Side } from "../../../replay/diff/effects.ts";
import { CHUNK_EVENTS } from "../../model/event-store.ts";
import type { Span } from "../../model/recording.ts";
import { runNames } from "../../model/run-names.ts";
import type { OperationContext } from "./async-operation.ts";
import { type IndexedRun, OpenRun } from "./open-run.ts";

const MOST_AFFECTED = 5;

export const SIDES: readonly Side[] = [0, 1];

const secondsIn = ({ unit }: Setup, other: Setup): number => (unit && other.unit ? SECONDS_IN[unit] : 1);

/** How many of the second run's ticks make one of the first's. */
export const tickRatio = (from: Setup, to: Setup): number =>
  (from.resolution * secondsIn(from, to)) / (to.resolution * secondsIn(to, from));

/** The same moment, in another run's ticks. */
function tickIn(tick: number, from: Setup, to: Setup): number {
  const lead = (from.origin * secondsIn(from, to)) / secondsIn(to, from) - to.origin;
  return lead / to.resolution + tick * tickRatio(from, to);
}

function spanIn({ from, to }: Span, own: Setup, other: Setup): Span {
  return { from: tickIn(from, own, other), to: tickIn(to, own, other) };
}

/** Two runs on one time axis. The timeline draws both, and the other panels show one. */
export class Pair {
  readonly runs: readonly [OpenRun, OpenRun];
  readonly names: readonly [string, string];
  readonly side = signal<Side>(0);

  private constructor(
    first: IndexedRun,
    second: IndexedRun,
    readonly difference: Difference,
  ) {
    const open = (own: IndexedRun, { recording: other }: IndexedRun, side: Side): OpenRun => {
      const [mine, theirs] = [own.recording.span, spanIn(other.span, other.setup, own.recording.setup)];
      return new OpenRun(own, {
        span: { from: Math.min(mine.from, theirs.from), to: Math.max(mine.to, theirs.to) },
        isShown: () => this.side.peek() === side,
        other: () => this.runs[1 - side]!,
      });
    };
    this.runs = [open(first, second, 0), open(second, first, 1)];
    this.names = runNames(first, second);
    this.link();
  }

  static async of(first: IndexedRun, second: IndexedRun, { report }: OperationContext): Promise<Pair> {
    const eventsOf = ({ input, recording: { store } }: IndexedRun): NamedEvents => {
      async function* batches(): AsyncGenerator<RunEvent[]> {
        for (let seq = 0; seq < store.length; seq += CHUNK_EVENTS) {
          report({ doing: "Comparing the two runs", share: seq / store.length });
          // Yielding lets the page paint and handle Cancel, every few chunks.
          if (seq % (8 * CHUNK_EVENTS) === CHUNK_EVENTS) await new Promise((resolve) => setTimeout(resolve));
          yield Array.from({ length: Math.min(CHUNK_EVENTS, store.length - seq) }, (_, i) =>
            store.at(seq + i),
          );
        }
      }
      return { name: input.source.name, batches: batches() };
    };
    return new Pair(first, second, await diffRuns(eventsOf(first), eventsOf(second), MOST_AFFECTED));
  }

  get shown(): OpenRun {
    return this.runs[this.side.value];
  }

  private otherThan(run: OpenRun): OpenRun {
    return this.runs[0] === run ? this.runs[1] : this.runs[0];
  }

  /** Switches the panels to one of the runs, at the same time and on the same job. */
  switchTo(side: Side): void {
    this.shown.player.pause();
    this.side.value = side;
  }

  /** Opens a job in both runs, with the cursor where it arrives. */
  openJob({ id, release }: AffectedJob): void {
    const run = this.shown;
    const job = nearestNamed(run, id, run.ruler.tickAt(release))!;
    batch(() => {
      run.zoomToJob(job);
      run.openJob(job);
    });
  }

  /** Makes the other run follow the cursor, range, job and zoom of the run that is shown. */
  private link(): void {
    for (const run of this.runs) {
      const other = this.otherThan(run);
      const [own, theirs] = [run.recording.setup, other.recording.setup];
      const lead = <Value>(source: Signal<Value>, follow: (value: Value) => void): unknown =>
        source.subscribe((value) => this.shown === run && follow(value));
      lead(run.player.cursor, ({ tick }) => other.player.seekTime(tickIn(tick, own, theirs)));
      lead(run.range, (range) => other.selectRange(range && spanIn(range, own, theirs)));
      lead(run.job, (job) => {
        const { id, release } = run.recording.jobs;
        other.selectJob(
          job === undefined ? job : nearestNamed(other, id[job]!, tickIn(release[job]!, own, theirs)),
        );
      });
      lead(run.times.shown, (shown) => {
        const { from, to } = spanIn(shown, own, theirs);
        other.times.show(from, to - from);
      });
    }
  }
}

/** Of the jobs with an id, the one released nearest to a tick. */
function nearestNamed({ recording: { jobs } }: OpenRun, id: string, tick: number): number | undefined {
  const gap = (job: number): number => Math.abs(jobs.release[job]! - tick);
  return jobs.named(id).sort((a, b) => gap(a) - gap(b))[0];
}
