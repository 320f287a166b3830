import type { Cause } from "../../analysis/record/causes.ts";
import { CAUSE_WORDS } from "../../analysis/wording/site.ts";
import { idInWords } from "../../base/ruler.ts";
import type { GroupDiagnosis, RecordedCauses } from "../../studies/diagnose/diagnosis.ts";
import type { Plateau } from "../../studies/diagnose/plateaus.ts";
import { counted, lengthIn, limitFlag, momentIn, plateauInWords, ranked, wholePercent } from "./words.ts";

/** What the record shows, and what to look at. Each is short enough for one line of a terminal. */
type Lead = readonly [finding: string, advice: string];

/** Three sentences: why the jobs waited, the evidence for the main cause, and what to look at. */
export function verdictOn(diagnosis: RecordedCauses): string[] {
  const { shares, plateaus } = diagnosis;
  const causes = ranked(shares);
  const [main] = causes;
  if (!main) return ["No job waited: each started as soon as it was released."];
  const named = causes.filter((cause) => shares[cause] >= 0.05).slice(0, 3);
  const list = named.map((cause) => `${CAUSE_WORDS[cause].phrase} ${wholePercent(shares[cause])}`);
  const [plateau] = plateaus;
  const lead =
    outlierLead(diagnosis) ??
    (plateau && plateau.share >= shares[main] / 2 ? plateauLead(plateau, main) : LEADS[main](diagnosis));
  return [`Why jobs waited: ${list.join(", ")}.`, ...lead];
}

/** One job that was held for months would otherwise pass for a fault of the whole cluster. */
function outlierLead(diagnosis: RecordedCauses): Lead | undefined {
  const { jobs, meanWait, longestWait } = diagnosis;
  const share = longestWait / (jobs * meanWait);
  if (jobs < 20 || share < 0.5) return undefined;
  return [
    `But ${wholePercent(share)} of the waiting was one job's, which waited ${lengthIn(diagnosis, longestWait)}.`,
    "Look at that job first, since it may have been held. --from or --where can leave it out.",
  ];
}

/** What else to look at, when a plateau is named although it is not the main cause. */
const BESIDES: Readonly<Partial<Record<Cause, string>>> = {
  held: "held jobs",
  full: "the cluster's size",
  gpus: "the GPUs",
  unavailable: "downtime",
};

function plateauLead(plateau: Plateau, main: Cause): Lead {
  const look = BESIDES[main]
    ? `at ${BESIDES[main]}, and for such a limit`
    : "for such a limit in your configuration";
  return [
    `${plateauInWords(plateau)}, even with room for more.`,
    `Look ${look}. To state it: ${limitFlag(plateau)}`,
  ];
}

/** The backlog that a stall leaves behind counts as a full cluster, so stalls matter more than their share says. */
const STALLS_MATTER = 0.2;

const LEADS: Readonly<Record<Cause, (diagnosis: RecordedCauses) => Lead>> = {
  held: (diagnosis) => [
    `Jobs were held before they could be scheduled${mostly(diagnosis, "held")}.`,
    "Look at dependencies, begin times, throttled arrays and holds. More processors may not help.",
  ],
  full: (diagnosis) => (diagnosis.shares.unavailable >= STALLS_MATTER ? backlogLead : fullLead)(diagnosis),
  gpus: (diagnosis) => [
    `Jobs waited for ${counted(diagnosis, "gpus")} while there were processors enough.`,
    `Look at the GPUs, and at who holds them. To try more: ${fitFlag(diagnosis)} --gpus ${Math.max(1, Math.ceil(1.25 * diagnosis.gpus))}`,
  ],
  unavailable: (diagnosis) => [
    "Processors stood idle while jobs that would have fitted waited.",
    `Look at maintenance, reservations and drained nodes${longestStall(diagnosis)}.`,
  ],
  limited: (diagnosis) => [
    `Jobs waited with room to spare${mostly(diagnosis, "limited")}.`,
    "Look at limits on users and queues, and at chains of dependent jobs. No one level explains it.",
  ],
  unexplained: (diagnosis) => [
    `Jobs waited although they would have fitted${mostly(diagnosis, "unexplained")}.`,
    "Look at reservations for wider jobs, dependencies, memory and licences: a record shows none of them.",
  ],
};

function fullLead(diagnosis: RecordedCauses): Lead {
  return [
    `Of ${counted(diagnosis, "machines")}, too few were idle for the jobs that waited.`,
    "Look at the cluster's size and the queue's order: flowshed advise tries such changes.",
  ];
}

function backlogLead(diagnosis: RecordedCauses): Lead {
  return [
    "Processors stood idle while jobs waited, and the backlog that this left counts as a full cluster.",
    `Look at downtime before the cluster's size${longestStall(diagnosis)}.`,
  ];
}

/** A bare `--fit` would guess the counts that were given to `diagnose`. */
function fitFlag({ machines, gpus, guessed }: RecordedCauses): string {
  return guessed.machines && guessed.gpus ? "--fit" : `--fit=${machines}:gpus=${gpus}`;
}

/** Names the user who bore most of a cause, if one stands out. */
function mostly({ users, shares }: RecordedCauses, cause: Cause): string {
  const part = ({ share, causes }: GroupDiagnosis): number => (share * causes[cause]) / shares[cause];
  const first = users.reduce((most, user) => (part(user) > part(most) ? user : most));
  const standsOut = users.length > 1 && first.name !== "" && part(first) >= 0.25;
  return standsOut ? `, and user ${idInWords(first.name)} bore ${wholePercent(part(first))} of that` : "";
}

function longestStall(diagnosis: RecordedCauses): string {
  const [stall] = longestStalls(diagnosis, 1);
  return stall
    ? `, as in the ${lengthIn(diagnosis, stall.to - stall.from)} up to ${momentIn(diagnosis, stall.to)}`
    : "";
}

export function longestStalls({ stalls }: RecordedCauses, count: number): RecordedCauses["stalls"] {
  return stalls.toSorted((a, b) => b.to - b.from - (a.to - a.from)).slice(0, count);
}
