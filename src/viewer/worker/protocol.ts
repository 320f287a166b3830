import { InputError, type Place } from "../../base/errors.ts";
import type { PolicyComparison } from "../../studies/compare/compare.ts";
import type { LaunchInput } from "../launch.ts";
import type { Reel } from "../model/tape.ts";

/** A scenario, trace or log, with what the command line said about it. */
export interface Source extends Omit<LaunchInput, "url" | "companion"> {
  readonly blob: Blob;
  /** The trace that a scenario names. */
  readonly companion?: File;
}

/** What the user has changed on the page, as typed, by the name of the flag that does the same. */
export type Choices = Readonly<Record<string, string>>;

export interface Lineup {
  readonly policies: readonly string[];
  /** The share of weight that each is tuned to reject. */
  readonly rejecting?: number;
}

/** One run or, with a lineup, a comparison. */
export interface Task {
  readonly source: Source;
  readonly choices: Choices;
  readonly lineup?: Lineup;
}

export interface Progress {
  readonly doing: string;
  readonly share: number;
}

/** An error as plain data, which is all that can leave a worker. */
export interface Problem {
  readonly problem: string;
  readonly remedy: string;
  readonly place?: Place;
}

export const ONE_AT_A_TIME: Problem = {
  problem: "The page shows one input at a time.",
  remedy: "Open one file, or a scenario together with the trace that it names.",
};

export interface Result {
  readonly notices: readonly string[];
  readonly comparison?: PolicyComparison;
}

export type Message =
  | ({ readonly type: "progress" } & Progress)
  | { readonly type: "events"; readonly reel: Reel }
  | ({ readonly type: "done" } & Result)
  | ({ readonly type: "failed" } & Problem);

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError)
    return { problem: error.problem, remedy: error.remedy, place: error.place };
  return {
    problem: `The viewer failed: ${String(error)}`,
    remedy: "Try the same input with flowshed run, which does not depend on the browser's memory.",
  };
}
