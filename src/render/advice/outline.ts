import { isOwn, POLICIES } from "../../../machines/policies.ts";
import { wordingOf } from "../../analysis/wording/models.ts";
import { formatCount, formatNumber, formatShare } from "../../base/format.ts";
import type { Advice, RecordCheck, ShedOption, Size, TargetAdvice } from "../../studies/advise/advice.ts";
import { comparableDurations } from "../durations.ts";
import { type Outline, type Section, under } from "../outline.ts";
import { topPayers } from "../top-payers.ts";
import { verdictOn } from "./verdict.ts";
import { machinesIn, nounOf, targetFormat } from "./words.ts";

export const OPTIONS_TITLE = "What shedding buys";

const STATISTICS = ["mean", "p50", "p95", "p99"] as const;

function subjectOf(advice: Advice): string {
  const { unshed, policy, machines, why } = advice;
  const { name } = unshed.policy;
  const kind = wordingOf(unshed.policy).cluster;
  return (
    `${formatCount(unshed.jobs.arrived, "job")} on ${machinesIn(advice, machines)}, ${formatShare(unshed.offeredLoad)} offered load. ` +
    `Since ${why}, the model is ${kind} under the policy ${policy}${isOwn(name) ? "" : `, which ${POLICIES[name].does}`}.`
  );
}

function recordSection({ unshed }: Advice, { jobs, recorded, simulated, farIn }: RecordCheck): Section {
  const times =
    recorded.mean > 0
      ? `The simulated mean is ${formatNumber(simulated.mean / recorded.mean, 2)} times the recorded one.`
      : "";
  const scope =
    jobs < unshed.jobs.arrived ? `Over the ${formatCount(jobs, "job")} with a recorded start.` : "";
  const cells = (waits: RecordCheck["recorded"]): string[] =>
    STATISTICS.map((key) => comparableDurations([recorded[key], simulated[key]], unshed.unit)(waits[key]));
  return {
    title: "The model against the record",
    text: [
      [farIn ? "They are far apart." : "They are fairly close.", times, scope].filter(Boolean).join(" "),
    ],
    table: {
      head: ["wait", ...STATISTICS],
      rows: [
        ["recorded", ...cells(recorded)],
        ["simulated", ...cells(simulated)],
      ],
    },
  };
}

/** Budgets go by weight, which is the count of jobs unless they have weights. */
function budgetOf({ options }: Advice, { budget, workBudget }: ShedOption): string {
  const isWeighted = options.some(
    ({ rejected }) => Math.abs(rejected.weightShare - rejected.countShare) > 1e-9,
  );
  return `${formatShare(budget)} of ${isWeighted ? "weight" : "jobs"}, ${formatShare(workBudget)} of work`;
}

function change(before: number, after: number): string {
  if (before === 0) return "-";
  const percent = Math.round(100 * (after / before - 1));
  return `${percent > 0 ? "+" : ""}${formatCount(after > 0 ? Math.max(percent, -99) : percent)}%`;
}

function optionsSection(advice: Advice): Section {
  const { options, unshed, machines } = advice;
  const format = (key: "mean" | "p99"): ((length: number) => string) =>
    comparableDurations(
      options.map(({ waitUnshed }) => waitUnshed[key]),
      unshed.unit,
    );
  const more = ({ equivalent }: ShedOption): string => {
    if (!equivalent) return "-";
    return equivalent.machines === null ? "none found" : `+${formatCount(equivalent.machines - machines)}`;
  };
  const rows = options.map((option) => {
    const { rejected, wait, waitUnshed } = option;
    return [
      budgetOf(advice, option),
      ...[rejected.countShare, rejected.workShare].map(formatShare),
      ...[waitUnshed.mean, wait.mean].map(format("mean")),
      change(waitUnshed.mean, wait.mean),
      ...[waitUnshed.p99, wait.p99].map(format("p99")),
      more(option),
    ];
  });
  const head = [
    "budget",
    ...under("lost", ["jobs", "work"]),
    ...under("mean wait", ["before", "after", "change"]),
    ...under("p99 wait", ["before", "after"]),
    ...under("or add", [`${nounOf(advice)}s`]),
  ];
  const text = [
    `In each row, before and after are the same jobs: those that it keeps. "Or add" is how many more ${nounOf(advice)}s would cut their mean wait as far, with no job lost.`,
  ];
  return { title: OPTIONS_TITLE, text, table: { head, rows } };
}

function targetSection(advice: Advice, target: TargetAdvice): Section {
  const format = targetFormat(advice);
  const row = (name: string, size: Size): string[] => {
    if (size.machines === null) return [name, "none found", "-", "-"];
    const { machines, value, valueWithOneFewer: fewer } = size;
    return [name, formatCount(machines), format(value), fewer === null ? "jobs do not fit" : format(fewer)];
  };
  const rows = [
    ["as it is", formatCount(advice.machines), format(target.now), ""],
    row("without shedding", target),
    row("with shedding", target.withShedding),
  ];
  return {
    title: "The target",
    text: [`Shedding is within a budget of ${budgetOf(advice, advice.options[advice.featured]!)}.`],
    table: { head: ["", `${nounOf(advice)}s`, target.figure, "with one fewer"], rows },
  };
}

function payersSections(advice: Advice): Section[] {
  const option = advice.options[advice.featured]!;
  const [head, ...rows] = topPayers({ ...advice.unshed, rejected: option.rejected }, 3);
  const text = [`Those who lose the most work, with a budget of ${budgetOf(advice, option)}.`];
  return head ? [{ title: "Who pays", text, table: { head, rows } }] : [];
}

/** How to make any of the runs again. */
function repetition({ options, featured, policy, target }: Advice): string {
  const size = [target, ...options.map(({ equivalent }) => equivalent)].find((one) => one?.machines);
  const row = `To repeat a row, give flowshed run the same input and flags, and --policy ${options[featured]!.policy}`;
  if (!size?.machines) return `${row}.`;
  const isPlain = Object.keys(size.settings).join() === "machines";
  return `${row}. For a count, use --policy ${policy} ${isPlain ? "--machines N" : "and --set for each of its settings in --json"}.`;
}

export function adviceOutline(advice: Advice): Outline {
  const { record, target, options, notes } = advice;
  const rejects = options.some(({ rejected }) => rejected.countShare > 0);
  return {
    subject: subjectOf(advice),
    verdict: verdictOn(advice),
    sections: [
      ...(record ? [recordSection(advice, record)] : []),
      ...(target && (target.machines ?? target.withShedding.machines) ? [targetSection(advice, target)] : []),
      ...(rejects ? [optionsSection(advice)] : []),
      ...payersSections(advice),
    ],
    caveats: notes,
    method: repetition(advice),
  };
}
