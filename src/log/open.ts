import { createHash } from "node:crypto";
import type { RunEvent } from "../../machines/events.ts";
import type { Setup } from "../../machines/setup.ts";
import type { Fold } from "../analysis/events/fold.ts";
import { located } from "../base/errors.ts";
import { openFile } from "../io/file-source.ts";
import { LogReader } from "./reader.ts";
import { batchesOf, type ReplayOptions } from "./replay.ts";
import { logSource } from "./source.ts";

/** A reader for a log file, or for standard input if the path is `-`. */
export async function openLog(path: string): Promise<LogReader> {
  return new LogReader(logSource(await openFile(path)), createHash("sha256"));
}

/** A log file's events, a batch at a time. */
export function readLog(path: string, options?: ReplayOptions): AsyncGenerator<RunEvent[]> {
  return batchesOf(() => openLog(path), options);
}

type StoppableFold = Fold & { readonly isDone?: boolean };

/** Makes a fold from a log's setup, and yields it after adding each batch. Once it `isDone`, no more is read. */
export async function* foldBatches<Result extends StoppableFold>(
  path: string,
  start: (setup: Setup) => Result,
  options?: ReplayOptions,
): AsyncGenerator<Result> {
  let fold: Result | undefined;
  for await (const events of readLog(path, options)) {
    located(
      () => {
        for (const event of events) {
          if (event.type === "run.started") fold = start(event.setup);
          fold!.add(event);
        }
      },
      () => ({ file: path }),
    );
    yield fold!;
    if (fold!.isDone) return;
  }
}

/** Folds a log to its end, or until the fold `isDone`. */
export async function foldLog<Result extends StoppableFold>(
  path: string,
  start: (setup: Setup) => Result,
  options?: ReplayOptions,
): Promise<Result> {
  let last: Result | undefined;
  for await (last of foldBatches(path, start, options));
  return last!;
}
