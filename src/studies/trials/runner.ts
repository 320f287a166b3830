import type { Pacing } from "../../engine/simulate.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Candidate } from "./candidate.ts";
import { type Trial, type TrialOptions, trialOf } from "./trial.ts";

/** Other threads, which have the study's input. They are passed in, so that the page and the library need none. */
export interface Threads {
  /** Starts up to `most` threads if so many jobs make that worthwhile, and returns whether it did. */
  start(most: number, jobs: number): boolean;
  /** The scenario may be any that has the input's jobs. It resolves to undefined if the run must be done here instead. */
  trial(scenario: ValidScenario, settings: Settings, options: TrialOptions): Promise<Trial | undefined>;
}

export interface RunnerOptions extends Pacing {
  readonly threads?: Threads;
  /** The rough number of jobs in all the study's runs. */
  readonly jobs: number;
  /** How many runs can be under way at once. */
  readonly width: number;
}

/**
 * Does a study's runs, on threads where that pays. No study lets the order in which runs end decide anything,
 * so the results are the same on any number of cores.
 */
export class Runner {
  private readonly threads: Threads | undefined;
  private readonly pace: Pacing["pace"];
  private lastHere: Promise<unknown> = Promise.resolve();

  constructor({ threads, jobs, width, pace }: RunnerOptions) {
    this.threads = width > 1 && threads?.start(width, jobs) ? threads : undefined;
    this.pace = pace;
  }

  /** A user's code stays on this thread. So does a run that failed on another, to fail again with its own error. */
  async trial(candidate: Candidate, options: TrialOptions = {}): Promise<Trial> {
    const { isOwn, input, settings } = candidate;
    const elsewhere = isOwn ? undefined : await this.threads?.trial(input.scenario, settings, options);
    if (elsewhere) {
      await this.pace?.();
      return elsewhere;
    }
    const here = this.lastHere.then(async () => {
      await this.pace?.();
      return trialOf(candidate.run, options, { pace: this.pace });
    });
    this.lastHere = here.catch(() => {});
    return here;
  }

  /** Lets the caller show progress, and the threads get more work, amid other work on this thread. */
  async pause(): Promise<void> {
    await this.pace?.();
  }

  /** Does independent pieces of work, all at once if there are threads and otherwise in turn. */
  async each<Item, Result>(
    items: readonly Item[],
    work: (item: Item, index: number) => Promise<Result>,
  ): Promise<Result[]> {
    const started = this.threads && items.map(work);
    if (started) await Promise.allSettled(started);
    const results = [];
    for (const [i, item] of items.entries()) results.push(await (started?.[i] ?? work(item, i)));
    return results;
  }

  both<First, Second>(first: () => Promise<First>, second: () => Promise<Second>): Promise<[First, Second]> {
    return this.each([first, second], (work): Promise<unknown> => work()) as Promise<[First, Second]>;
  }
}
