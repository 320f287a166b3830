import { prepare } from "../scenario/prepare.ts";
import type { Goal } from "../studies/shrink/goal.ts";
import { type SearchOptions, type Shrunk, shrinkRun } from "../studies/shrink/shrink.ts";
import { load, type SimulateOptions, type Source } from "./runs.ts";

export type { Moment } from "../analysis/moment.ts";
export type { Difference } from "../replay/diff/diff.ts";
export type { Explanation } from "../replay/explain/by-id.ts";
export type { EventFilter, ListedEvent } from "../replay/listing.ts";
export { diff, explain, exportLog, listEvents, stateAt } from "../replay/questions.ts";
export type { Goal, Shrunk };

/** The smallest scenario that can be found in a run which still shows a goal. */
export async function shrink(
  source: Source,
  goal: Goal,
  { settings, policy, effort }: Omit<SimulateOptions, "pace"> & Pick<SearchOptions, "effort"> = {},
): Promise<Shrunk> {
  const makePolicy = typeof policy === "object" ? () => policy : policy;
  return shrinkRun(prepare(await load(source), settings, makePolicy?.()), goal, { effort, makePolicy });
}
