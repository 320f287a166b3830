import { digestOf } from "../../launch.ts";
import { Recording } from "../../model/recording.ts";
import type { RunInput } from "../../worker/protocol.ts";
import { indexingOf } from "../views/registry.ts";
import type { OperationContext } from "./async-operation.ts";
import type { IndexedRun } from "./open-run.ts";

const DRIFT =
  "This browser simulated the report's jobs to a slightly different result than the run that wrote it.";

/** Has a worker make or read a run's events, and indexes them as they come. */
export async function indexRun(input: RunInput, { runInWorker }: OperationContext): Promise<IndexedRun> {
  let recording!: Recording;
  const { notices, expected, isFromLog, clockStart } = await runInWorker(input, (chunk) => {
    if (recording) recording.append(chunk);
    else recording = new Recording(chunk, indexingOf);
  });
  recording.finish();
  const hasDrifted = expected && String(digestOf(recording.tally.summary())) !== String(expected);
  return {
    input,
    recording,
    isFromLog,
    clockStart,
    notices: hasDrifted ? [...notices, DRIFT] : notices,
  };
}
