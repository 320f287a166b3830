import { map, type OperatorFunction, pipe, reduce } from "rxjs";
import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";

/** Anything that is built up from a run's events. */
export interface Fold {
  add(event: RunEvent): void;
}

/** Makes a fold from the run's setup, adds every event to it, and emits it when the events end. */
export function foldRun<Result extends Fold>(
  start: (setup: Setup) => Result,
): OperatorFunction<RunEvent, Result> {
  const missingStart = (): never => {
    throw new TypeError("The events must begin with run.started.");
  };
  return pipe(
    reduce((previous: Result | undefined, event: RunEvent) => {
      const fold = previous ?? (event.type === "run.started" ? start(event.setup) : missingStart());
      fold.add(event);
      return fold;
    }, undefined),
    map((fold) => fold ?? missingStart()),
  );
}
