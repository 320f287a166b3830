import type { Cause } from "../../analysis/record/causes.ts";
import { CAUSE_WORDS } from "../../analysis/wording/site.ts";
import { formatCount } from "../../base/format.ts";
import { idInWords } from "../../base/ruler.ts";
import type { GroupDiagnosis, RecordedCauses } from "../../studies/diagnose/diagnosis.ts";
import type { Plateau } from "../../studies/diagnose/plateaus.ts";
import { lengthIn, limitFlag, momentIn, plateauInWords, ranked, wholePercent } from "./words.ts";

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
  full: (diagnosis) => [
    `Waiting jobs were wider than the idle part of ${formatCount(diagnosis.machines, "processor")}${diagnosis.guessed.machines ? ", a count that is a guess" : ""}.`,
    diagnosis.shares.unavailable >= STALLS_MATTER
      ? `Look at the cluster's size, and at downtime${longestStall(diagnosis)}.`
      : "Look at the cluster's size and the queue's order: flowshed advise tries such changes.",
  ],
  gpus: ({ gpus, guessed }) => [
    `Jobs waited for ${formatCount(gpus, "GPU")}${guessed.gpus ? " (a guess)" : ""} while there were processors enough.`,
    `Look at the GPUs, and at who holds them. To try more, run the trace with --fit --gpus ${Math.max(1, Math.ceil(1.25 * gpus))}`,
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
