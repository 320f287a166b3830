import { CAUSES, type Cause } from "../../analysis/record/causes.ts";
import { CAUSE_WORDS } from "../../analysis/wording/site.ts";
import { formatCount } from "../../base/format.ts";
import type { BatchDiagnosis, CauseShares, GroupDiagnosis } from "../../studies/diagnose/diagnosis.ts";
import { type Heading, type Outline, type Section, under } from "../outline.ts";
import { modelSections, trustCaveats } from "./models.ts";
import { longestStalls, verdictOn } from "./verdict.ts";
import {
  counted,
  cutNote,
  extentOf,
  lengthIn,
  limitFlag,
  MOST_ROWS,
  momentIn,
  periodNoun,
  periodStart,
  plateauInWords,
  ranked,
  wholePercent,
} from "./words.ts";

export const OVER_TIME = "Over time";

export function batchOutline(diagnosis: BatchDiagnosis): Outline {
  const sections = [
    causesSection(diagnosis),
    ...plateauSections(diagnosis),
    ...groupSections(diagnosis, "user", diagnosis.users),
    ...groupSections(diagnosis, "queue", diagnosis.queues),
    timeSection(diagnosis),
    ...stallSections(diagnosis),
    ...modelSections(diagnosis),
  ];
  const hasWaits = diagnosis.meanWait > 0;
  return {
    isVerdictFirst: true,
    subject: subjectOf(diagnosis),
    verdict: verdictOn(diagnosis),
    sections: hasWaits ? sections : [],
    caveats: [...diagnosis.notices, ...(hasWaits ? trustCaveats(diagnosis) : [])],
  };
}

function subjectOf(diagnosis: BatchDiagnosis): string {
  const { jobs, stillRunning, gpus, meanWait } = diagnosis;
  const cluster = [counted(diagnosis, "machines"), ...(gpus > 0 ? [counted(diagnosis, "gpus")] : [])];
  const running = stillRunning > 0 ? `, ${formatCount(stillRunning)} of them still running,` : "";
  return `${formatCount(jobs, "job")}${running} on ${cluster.join(" and ")} waited ${lengthIn(diagnosis, meanWait)} on average.`;
}

function causesSection({ shares }: BatchDiagnosis): Section {
  const lines = ranked(shares).map(
    (cause) => `${wholePercent(shares[cause])} ${cause}: ${CAUSE_WORDS[cause].meaning}.`,
  );
  return {
    title: "Causes",
    text: ["Each moment of each job's wait is given to one cause, from the record alone.", ...lines],
  };
}

function plateauSections({ plateaus }: BatchDiagnosis): Section[] {
  if (plateaus.length === 0) return [];
  const lines = plateaus.slice(0, MOST_ROWS).map((plateau) => {
    const who = plateau.name === null ? `, by ${formatCount(plateau.heldAt.length, plateau.of)}` : "";
    return `${plateauInWords(plateau)}, and ${wholePercent(plateau.share)} of all the waiting was done at that level with room to spare${who}. To state it: ${limitFlag(plateau)}`;
  });
  const intro =
    "A limit would leave these marks, and so could jobs that depend on each other. The same waiting may count for a user and for a queue.";
  return [{ title: "Plateaus", text: [`${intro}${cutNote(plateaus.length, "plateau")}`, ...lines] }];
}

/** The causes that have a column or a line. */
export const causesShown = ({ shares }: BatchDiagnosis): Cause[] =>
  CAUSES.filter((cause) => shares[cause] > 0);

const causeHeadings = (diagnosis: BatchDiagnosis): Heading[] => under("of which", causesShown(diagnosis));

const causeCells = (diagnosis: BatchDiagnosis, causes: CauseShares): string[] =>
  causesShown(diagnosis).map((cause) => wholePercent(causes[cause]));

function groupSections(
  diagnosis: BatchDiagnosis,
  noun: string,
  groups: readonly GroupDiagnosis[],
): Section[] {
  if (groups.length < 2) return [];
  const rows = groups
    .slice(0, MOST_ROWS)
    .map(({ name, jobs, meanWait, share, causes }) => [
      name === "" ? "(unknown)" : name,
      formatCount(jobs),
      lengthIn(diagnosis, meanWait),
      wholePercent(share),
      ...causeCells(diagnosis, causes),
    ]);
  const text = [`Each ${noun}'s share of all the waiting, and its causes.${cutNote(groups.length, noun)}`];
  const head = [noun, "jobs", "mean wait", "share", ...causeHeadings(diagnosis)];
  return [{ title: `By ${noun}`, text, table: { head, rows } }];
}

function timeSection(diagnosis: BatchDiagnosis): Section {
  const { periods, period } = diagnosis;
  const noun = periodNoun(diagnosis);
  const worst = periods.toSorted((a, b) => b.share - a.share).slice(0, MOST_ROWS);
  const rows = periods
    .filter((one) => one.share > 0 && worst.includes(one))
    .map(({ from, share, causes }) => [
      periodStart(diagnosis, from),
      wholePercent(share),
      ...causeCells(diagnosis, causes),
    ]);
  const each = noun === "period" ? `period of ${lengthIn(diagnosis, period)}` : noun;
  return {
    title: OVER_TIME,
    text: [`The waiting that was done in each ${each}.${cutNote(periods.length, noun)}`],
    table: { head: [`${noun} from`, "share", ...causeHeadings(diagnosis)], rows },
    extent: extentOf(diagnosis),
    sparklines: causesShown(diagnosis).map((name) => ({
      name,
      values: periods.map(({ share, causes }) => share * causes[name]),
    })),
  };
}

function stallSections(diagnosis: BatchDiagnosis): Section[] {
  const { stalls, shares } = diagnosis;
  if (stalls.length === 0 || shares.unavailable < 0.05) return [];
  const rows = longestStalls(diagnosis, 3).map(({ from, to }) => [
    momentIn(diagnosis, to),
    lengthIn(diagnosis, to - from),
  ]);
  const count = stalls.length === 1 ? "Once" : `${formatCount(stalls.length)} times`;
  const text = [
    `${count}, nothing started, although for a while half the cluster stood idle and a waiting job would have fitted. Check ${stalls.length > rows.length ? "the longest" : "the times"} against your maintenance and reservations.`,
  ];
  return [{ title: "Stalls", text, table: { head: ["ended", "lasted"], rows } }];
}
