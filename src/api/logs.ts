import type { Observable } from "rxjs";
import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import type { RunEvent } from "../../machines/events.ts";
import type { Moment, When } from "../analysis/state/moment.ts";
import { InputError } from "../base/errors.ts";
import { type ReplayOptions, replayLog } from "../log/replay.ts";
import type { Difference } from "../replay/diff/diff.ts";
import type { ExplainOptions, Explanation } from "../replay/explain/by-id.ts";
import type { ListedEvent } from "../replay/listed-event.ts";
import type { EventFilter as FilterByText } from "../replay/listing.ts";
import type { ExportFormat, LogOptions } from "../replay/questions.ts";
import { type Verdict, verifyLog } from "../replay/verify.ts";
import { checkedOwnPolicy, checkedPath, kindOf } from "./arguments.ts";
import { host } from "./hosts/node.ts";

export type { Difference, Explanation, ListedEvent, Moment, Verdict };

/** An event must pass every filter that is given. It passes a list by matching any one item. */
export interface EventFilter extends Omit<FilterByText, "jobs"> {
  /** The ids of jobs. */
  readonly jobs?: readonly (string | number)[];
}

/** A log holds ids as text, although most traces number their jobs. */
function idOf(id: string | number): string {
  if (["string", "number", "bigint"].includes(typeof id)) return String(id);
  throw new InputError(`A job's id cannot be ${kindOf(id)}.`, "Pass it as text or as a number.");
}

/**
 * The events of a log file: the same stream that its run emitted.
 *
 * @example After `flowshed run dozen --log run.jsonl`:
 * ```js
 * import { replay, summarise } from "flowshed";
 *
 * const { jobs } = await summarise(replay("run.jsonl"));
 * console.log(jobs.completed, jobs.rejected); // 10 2
 * ```
 */
export function replay(log: string, options?: ReplayOptions): Observable<RunEvent> {
  return replayLog(() => host.openLog(checkedPath(log)), options);
}

/**
 * Checks a log file's checksum and invariants, and simulates it again. For that last check, the log of a policy of
 * your own needs the policy.
 *
 * @example After `flowshed run dozen --log run.jsonl`:
 * ```js
 * import { verify } from "flowshed";
 *
 * const { ok, simulation } = await verify("run.jsonl");
 * console.log(ok, simulation.status); // true passed
 * ```
 */
export async function verify(log: string, policy?: OwnPolicy | (() => OwnPolicy)): Promise<Verdict> {
  const own = policy && checkedOwnPolicy(typeof policy === "function" ? policy() : policy);
  return verifyLog(await host.openLog(checkedPath(log)), own);
}

/**
 * The state of the cluster and its policy, at a `time` on the input's clock or just after the event numbered `seq`.
 *
 * @example After `flowshed run dozen --log run.jsonl`:
 * ```js
 * import { stateAt } from "flowshed";
 *
 * const { jobs, machines } = await stateAt("run.jsonl", { time: 9 });
 * console.log(jobs.arrived, machines[0].backlog); // 8 11
 * ```
 */
export async function stateAt(log: string, when: When, options?: LogOptions): Promise<Moment> {
  if (kindOf(when) !== "an object" || !("time" in when || "seq" in when))
    throw new InputError("A moment has a time or a seq.", "Pass { time: 9 } or { seq: 41 }.");
  return host.stateAt(checkedPath(log), when, options);
}

/**
 * The events of a log that pass a filter, with their jobs' ids and with times in the input's unit. The log is read
 * no faster than they are taken.
 *
 * @example After `flowshed run dozen --log run.jsonl`:
 * ```js
 * import { listEvents } from "flowshed";
 *
 * for await (const event of listEvents("run.jsonl", { jobs: ["j1"], types: ["job.rejected"] })) {
 *   console.log(event.time); // 12
 * }
 * ```
 */
export async function* listEvents(
  log: string,
  filter: EventFilter = {},
  options?: LogOptions,
): AsyncGenerator<ListedEvent> {
  yield* host.listEvents(checkedPath(log), { ...filter, jobs: filter.jobs?.map(idOf) }, options);
}

/**
 * The life of the job with an id, or of each if several share it, with the numbers that decided every step.
 *
 * @example After `flowshed run dozen --log run.jsonl`:
 * ```js
 * import { explain } from "flowshed";
 *
 * const { jobs } = await explain("run.jsonl", "j8");
 * console.log(jobs[0].outcome, jobs[0].reason); // rejected too-big
 * ```
 */
export async function explain(
  log: string,
  id: string | number,
  options?: ExplainOptions & LogOptions,
): Promise<Explanation> {
  return host.explain(checkedPath(log), idOf(id), options);
}

/**
 * Where two runs first differ, and the effect of that. `top` is how many of the jobs most affected to list.
 *
 * @example After `flowshed run dozen --log run.jsonl` and `flowshed run dozen --policy b --log b.jsonl`:
 * ```js
 * import { diff } from "flowshed";
 *
 * const { same, settings } = await diff("run.jsonl", "b.jsonl");
 * console.log(same, settings[0].key); // false policy.name
 * ```
 */
export async function diff(
  first: string,
  second: string,
  options?: Parameters<typeof host.diff>[2],
): Promise<Difference> {
  return host.diff(checkedPath(first), checkedPath(second), options);
}

/**
 * Writes a log in another tool's format, to a file or to standard output (`-`).
 *
 * @example After `flowshed run dozen --log run.jsonl`:
 * ```js
 * import { readFileSync } from "node:fs";
 * import { exportLog } from "flowshed";
 *
 * await exportLog("run.jsonl", "perfetto", "run.json");
 * console.log("traceEvents" in JSON.parse(readFileSync("run.json", "utf8"))); // true
 * ```
 */
export async function exportLog(
  log: string,
  to: ExportFormat,
  output: string,
  options?: Parameters<typeof host.exportLog>[3],
): Promise<void> {
  return host.exportLog(checkedPath(log), to, output, options);
}
