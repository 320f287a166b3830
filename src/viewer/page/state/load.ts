import { formatAddress, type PageRequest } from "./address.ts";
import type { OperationContext } from "./async-operation.ts";
import { indexRun } from "./index-run.ts";
import { type IndexedRun, OpenRun } from "./open-run.ts";
import { Pair } from "./pair.ts";
import { isPair, requestFor } from "./request.ts";
import type { Sources } from "./sources.ts";

/** A request, with the runs that were loaded for it. */
export interface Loaded {
  readonly request: PageRequest;
  readonly first: OpenRun;
  readonly pair?: Pair;
  /** Its runs, by the address of each alone, so that one can change without the other running again. */
  readonly runs: ReadonlyMap<string, IndexedRun>;
}

/** Takes from `last` any run that it already holds. */
export async function load(
  request: PageRequest,
  sources: Sources,
  last: Loaded | undefined,
  context: OperationContext,
): Promise<Loaded> {
  const runs = new Map<string, IndexedRun>();
  async function recorded(one: PageRequest): Promise<IndexedRun> {
    const key = formatAddress(one);
    const run =
      last?.runs.get(key) ??
      (await indexRun({ source: await sources.get(one), choices: one.choices }, context));
    runs.set(key, run);
    return run;
  }
  const first = await recorded(requestFor(request, 0));
  if (!isPair(request)) return { request, runs, first: new OpenRun(first) };
  const pair = await Pair.of(first, await recorded(requestFor(request, 1)), context);
  return { request, runs, first: pair.runs[0], pair };
}
