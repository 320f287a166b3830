import { lastValueFrom, tap } from "rxjs";
import type { RunEvent } from "../../../machines/events.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { Tally } from "../../analysis/summary/tally.ts";
import { type Pacing, simulateRun } from "../../engine/simulate.ts";
import type { Run } from "../../scenario/run.ts";
import { placeOf } from "../../workload/workload.ts";
import { type TailPoint, tailOf } from "../compare/tail.ts";
import { Completions, type Figures, type JobSet, SameJobs } from "./same-jobs.ts";

/** What a study wants of a run, besides its summary. */
export interface TrialOptions {
  /** Figures over each of these sets. */
  readonly over?: readonly JobSet[];
  /** Every completion, for figures over a set that is not known yet. */
  readonly keepsCompletions?: boolean;
  /** This time of every job, to be paired with another run's. */
  readonly keeps?: "wait" | "flow";
}

/** The jobs of a set that a run completed. */
export interface Subtotal extends Figures {
  readonly jobs: number;
  readonly tail: readonly TailPoint[];
  /** The same for their waits. */
  readonly waitTail: readonly TailPoint[];
}

/** One run of a study. It is plain data, so it can cross threads. */
export interface Trial {
  readonly summary: Summary;
  readonly tail: readonly TailPoint[];
  readonly completed: JobSet;
  /** One for each set that was wanted. */
  readonly over: readonly Subtotal[];
  readonly completions?: readonly Float64Array[];
  /** The time that was to be kept, in time units, at the place of each completed job. */
  readonly times?: Float64Array;
}

export function subtotalOf(same: SameJobs): Subtotal {
  const { times, setup } = same;
  return {
    jobs: times.count,
    ...same.figures(),
    tail: tailOf({ flows: times.flows, setup }),
    waitTail: tailOf({ flows: times.waits, setup }),
  };
}

export async function trialOf(
  run: Run,
  { over = [], keepsCompletions, keeps }: TrialOptions,
  pacing?: Pacing,
): Promise<Trial> {
  const { demand, omitted = [] } = run.workload;
  const tally = new Tally(run.setup);
  const sets = over.map((jobs) => new SameJobs(run.setup, jobs));
  const completions = keepsCompletions ? new Completions() : undefined;
  let completed = new Uint8Array(demand.jobs + omitted.length);
  let times = keeps && new Float64Array(completed.length);
  const timescale = new Timescale(run.setup);

  function add(event: RunEvent): void {
    const job = tally.addForInput(event);
    if (job?.outcome !== "completed") return;
    const place = placeOf(job.job, omitted);
    if (place >= completed.length) {
      // A generator's count is only an expectation.
      completed = filled(new Uint8Array(2 * place + 1), completed);
      times &&= filled(new Float64Array(completed.length), times);
    }
    if (times) times[place] = timescale.units(job[keeps!]);
    completed[place] = 1;
    completions?.add(place, job);
    for (const set of sets) set.add(place, job);
  }

  await lastValueFrom(simulateRun(run, pacing).pipe(tap(add)));
  return {
    summary: tally.summary(),
    tail: tailOf({ flows: tally.times.flows, setup: run.setup }),
    completed,
    over: sets.map(subtotalOf),
    completions: completions?.pages,
    times,
  };
}

function filled<Values extends Uint8Array | Float64Array>(longer: Values, shorter: Values): Values {
  longer.set(shorter);
  return longer;
}
