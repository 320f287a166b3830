import type { ChartState, PhaseEnding, RejectionReason, StartCause } from "../../../machines/events.ts";
import { countMachines, formatMachines, type MachineSet } from "../../../machines/machine-set.ts";
import type { OwnSettings, PolicySettings, Setup } from "../../../machines/setup.ts";
import { formatCount } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import { wordingOf } from "./models.ts";

/** The reasons for a rejection, worded for someone who has not read the paper. */
export const REASON_IN_WORDS: Readonly<Record<RejectionReason, string>> = {
  "too-big": "too large for the current estimate",
  "queues-full": "every eligible queue of its class was full",
  "carried-over": "still queued a whole phase after the estimate fell",
  shelved: "still unfinished when its shelf was cleared",
  trimmed: "cut from a queue so that the estimate could fall",
  expired: "stayed longer than the policy's patience",
  largest: "among the largest seen, and the budget allowed it",
  "queue-cap": "its queue was at the cap",
  "timed-out": "stayed longer than the timeout",
  policy: "the custom policy said so",
  cancelled: "its client timed out, and cancelled it",
  priced: "its expected harm to other jobs reached its price",
  "stand-in": "stood in for a finished job that the plan rejected",
  "max-wait": "had not started by the longest wait allowed",
  codel: "had waited long on a server that CoDel found overloaded",
};

export const ENDING_IN_WORDS: Readonly<Record<PhaseEnding, string>> = {
  "early-big-job": "a big job came early, so the estimate rose to fit it",
  "too-many-rejections": "too much was being rejected, so the estimate rose",
  "trim-too-costly": "lowering the estimate would have cost too many jobs, so it stayed",
  "estimate-lowered": "the queues fitted a lower estimate, so it fell",
};

/** What people read, wherever a state of the phase chart is named. Logs and JSON keep the keys. */
export const STATE_IN_WORDS: Readonly<Record<ChartState, string>> = {
  waiting: "Waiting for the first job",
  afterGood: "In a phase, after a good one",
  afterBad: "In a phase, after a bad one",
  lowering: "Trying to lower the estimate",
  endedGood: "Good phase ended",
  endedBad: "Bad phase ended",
  drained: "Drained",
};

export const START_IN_WORDS: Readonly<Record<StartCause, string>> = {
  head: "first in the queue",
  "ends-by-shadow": "backfilled, since it ends by the time that the head is due",
  "uses-extra": "backfilled, on processors that the head will not need",
  booked: "as booked",
  recorded: "as the trace records",
  policy: "the custom policy said so",
};

const MOST_RANGES = 6;

/** Gives text such as `processors 0-15 20`. A job can hold hundreds of ranges, so only the first few are named. */
export function processorsInWords(set: MachineSet): string {
  const rest = countMachines(set.slice(MOST_RANGES));
  const named = formatMachines(set.slice(0, MOST_RANGES));
  return `processor${countMachines(set) === 1 ? "" : "s"} ${named}${rest > 0 ? ` and ${formatCount(rest)} more` : ""}`;
}

/** A policy's name, with the few settings that tell it from others of that name. */
export function describePolicy({ policy, unit }: Pick<Setup, "policy" | "unit">): string {
  const name = printable(("title" in policy && policy.title) || policy.name);
  const parameters = Object.entries((policy as OwnSettings).parameters ?? {}).map((pair) =>
    printable(pair.join(" ")),
  );
  const shown = [...parameters, ...wordingOf(policy).settings(policy, unit).filter(Boolean)];
  return shown.length > 0 ? `${name} (${shown.join(", ")})` : name;
}

/** Under `shared-queue` the events name server 0, which stands for all of them. */
export function serverInWords({ name }: Pick<PolicySettings, "name">, number: number): string {
  return name === "shared-queue" ? "the shared pool" : `server ${number}`;
}
