import { InputError, type Place } from "../../base/errors.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { ComparisonOptions, PolicyComparison } from "../../studies/compare/compare.ts";
import type { Digest, LaunchInput } from "../launch.ts";
import type { EventChunk } from "../model/event-store.ts";

/** A scenario, trace or log, with what the command line said about it. */
export interface Source extends Omit<LaunchInput, "url" | "companion"> {
  readonly blob: Blob;
  /** The trace that a scenario names. */
  readonly companion?: File;
}

/** What the user has changed on the page, as typed, by the name of the flag that does the same. */
export type Choices = Readonly<Record<string, string>>;

/** A flag's name in the URL. `--from` and `--to` get a prefix, because the view state uses those names. */
export function choiceFor({ flag }: { readonly flag: string }): string {
  return flag.replace(/^--(?=(from|to)$)/, "trace-").replace(/^--/, "");
}

/** The choice of `shed` that takes an input's own shedder away. */
export const NO_SHEDDER = "none";

/** A shedder's budget is a choice of its own, because `budget` would replace ε under `a` and `b`. */
export const SHED_BUDGET = "shed-budget";

/** The keys that tell a policy's variants apart in the page's menu. */
export const MENU_KEYS = ["serve", "standIns", "order", "backfill", "times"] as const;

export interface PoliciesToCompare {
  readonly policies: readonly string[];
  /** The share that each is tuned to reject, if any. */
  readonly aim: Pick<ComparisonOptions, "rejecting" | "rejectingWork">;
}

/** All that decides a run. */
export interface RunInput {
  readonly source: Source;
  readonly choices: Choices;
}

/** Everything that the command line and the page have changed in an input. */
export function changesOf({ source, choices }: RunInput): Settings {
  return { ...source.settings, ...source.trace, ...choices };
}

/** Asks the worker for one run or, with `toCompare` or `toDiagnose`, for a study. */
export interface WorkerRequest extends RunInput {
  readonly toCompare?: PoliciesToCompare;
  /** The cluster that made the input's record, as far as the user has stated it. */
  readonly toDiagnose?: { readonly machines?: number; readonly gpus?: number };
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

export const NOT_TOGETHER: Problem = {
  problem: "The page cannot open these files together.",
  remedy: "Open one file, two logs or reports, or a scenario together with the trace that it names.",
};

export interface WorkerResult {
  readonly notices: readonly string[];
  /** For a report that is shown unchanged, the digest of the run that wrote it. */
  readonly expected?: Digest;
  /** When the trace's clock started, if it says so. A log does not record it. */
  readonly clockStart?: number;
  readonly comparison?: PolicyComparison;
  /** The markup of a diagnosis's report. */
  readonly diagnosis?: string;
  /** Whether the events were read from a log, and not simulated. */
  readonly isFromLog?: boolean;
}

export type WorkerMessage =
  | ({ readonly type: "progress" } & Progress)
  | { readonly type: "events"; readonly chunk: EventChunk }
  | ({ readonly type: "done" } & WorkerResult)
  | ({ readonly type: "failed" } & Problem);

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError)
    return { problem: error.problem, remedy: error.remedy, place: error.place };
  return {
    problem: `The viewer failed: ${String(error)}`,
    remedy: "Try the same input with flowshed run, which does not depend on the browser's memory.",
  };
}
