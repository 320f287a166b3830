import { digestOf } from "../../launch.ts";
import { Recording } from "../../model/recording.ts";
import type { Task } from "../../worker/protocol.ts";
import { indexingOf, viewOf } from "../views/registry.ts";
import type { RunView } from "../views/view.ts";
import type { Tools } from "./errand.ts";

const DRIFT =
  "This browser simulated the report's jobs to a slightly different result than the run that wrote it.";

/** A task that has been done. */
export interface Recorded {
  readonly task: Task;
  readonly recording: Recording;
  readonly view: RunView;
  readonly notices: readonly string[];
}

/** Has a worker make or read a run's events, and indexes them as they come. */
export async function record(task: Task, { perform }: Tools): Promise<Recorded> {
  let recording!: Recording;
  const { notices, expected } = await perform(task, (chunk) => {
    if (recording) recording.append(chunk);
    else recording = new Recording(chunk, indexingOf);
  });
  recording.finish();
  const hasDrifted = expected && String(digestOf(recording.tally.summary())) !== String(expected);
  return {
    task,
    recording,
    view: viewOf(recording.setup),
    notices: hasDrifted ? [...notices, DRIFT] : notices,
  };
}
