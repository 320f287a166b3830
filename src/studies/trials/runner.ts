import type { Pacing } from "../../engine/simulate.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Entry } from "./entry.ts";
import { type Trial, trialOf, type Wanted } from "./trial.ts";

/** Other threads, which have the study's input. They are passed in, so that the page and the library need none. */
export interface Threads {
  /** Makes up to this many ready, if that pays for so many jobs. */
  start(most: number, jobs: number): boolean;
  /** Nothing, if a thread could not do it. */
  trial(settings: Settings, wanted: Wanted): Promise<Trial | undefined>;
}

export interface RunnerOptions extends Pacing {
  readonly threads?: Threads;
  /** Roughly, over all the study's runs. */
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
  async trial(entry: Entry, wanted: Wanted = {}): Promise<Trial> {
    const elsewhere = entry.isOwn ? undefined : await this.threads?.trial(entry.settings, wanted);
    if (elsewhere) {
      await this.pace?.();
      return elsewhere;
    }
    const here = this.lastHere.then(async () => {
      await this.pace?.();
      return trialOf(entry.run, wanted, { pace: this.pace });
    });
    this.lastHere = here.catch(() => {});
    return here;
  }

  /** Independent lines of work: all at once where there are threads, and otherwise in turn. */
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
