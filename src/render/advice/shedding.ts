import type { Summary } from "../../analysis/summary/summary.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import type { Advice, ShedOption } from "../../studies/advise/advice.ts";
import { type Section, under } from "../outline.ts";
import { payersTable } from "../text/payers.ts";
import { changeBetween, machinesIn, modelName, nounOf, timeFormat } from "./words.ts";

export const OPTIONS_TITLE = "What shedding buys";

const MOST_PAYERS = 3;

/** Budgets go by weight, which is the count of jobs unless they have weights. */
function budgetNoun({ options }: Advice): string {
  return options.some(({ rejected }) => Math.abs(rejected.weightShare - rejected.countShare) > 1e-9)
    ? "weight"
    : "jobs";
}

function optionsSection(advice: Advice): Section {
  const { options, machines } = advice;
  const time = timeFormat(advice);
  const more = ({ equivalent }: ShedOption): string => {
    if (!equivalent) return "no gain";
    return equivalent.machines === null ? "none found" : `+${formatCount(equivalent.machines - machines)}`;
  };
  const rows = options.map((option) => {
    const { budget, workBudget, rejected, wait, waitUnshed } = option;
    return [
      `${formatShare(budget)}, ${formatShare(workBudget)}`,
      ...[rejected.countShare, rejected.workShare].map(formatShare),
      ...[waitUnshed.mean, wait.mean].map(time),
      changeBetween(waitUnshed.mean, wait.mean),
      changeBetween(waitUnshed.p99, wait.p99),
      more(option),
    ];
  });
  const head = [
    ...under("budget", [`${budgetNoun(advice)}, work`]),
    ...under("sent away", ["jobs", "work"]),
    ...under("mean wait", ["before", "after", "change"]),
    ...under("p99", ["change"]),
    ...under("or add", [`${nounOf(advice)}s`]),
  ];
  const text = [
    `In ${modelName(advice, "stated")}, on today's ${machinesIn(advice, machines)}. Before and after are the same jobs: those that the row keeps. ` +
      `"Or add" is how many more ${nounOf(advice)}s would cut their mean wait as far with no job lost; "no gain" means that there is nothing to match.`,
  ];
  return { title: OPTIONS_TITLE, text, table: { head, rows } };
}

/** Those who lose the most work, and whoever loses the greatest share of theirs. */
function chief<Payer extends { readonly workShare: number }>(payers: readonly Payer[]): Payer[] {
  const hardest = payers.toSorted((a, b) => b.workShare - a.workShare)[0];
  return payers.filter((payer, i) => i < MOST_PAYERS || payer === hardest);
}

/** With a target, these are the payers on the cluster that meets it. */
function payersSections(advice: Advice): Section[] {
  const { target, options, featured, unshed } = advice;
  const option = options[featured]!;
  const sized = target?.withShedding.rejected && target.withShedding;
  const rejected: Summary["rejected"] = sized?.rejected ?? option.rejected;
  const { byUser, byGroup } = rejected;
  const shown = { ...rejected, byUser: chief(byUser), byGroup: chief(byGroup) };
  const [head, ...rows] = payersTable({ ...unshed, rejected: shown }, Infinity);
  const cluster = sized?.machines
    ? `the ${machinesIn(advice, sized.machines)} that meet the target with it`
    : `today's ${machinesIn(advice, advice.machines)}`;
  const cuts = (
    [
      [byUser, shown.byUser, "user"],
      [byGroup, shown.byGroup, "group"],
    ] as const
  )
    .filter(([all, some]) => some.length < all.length)
    .map(
      ([all, some, noun]) =>
        ` Of ${formatCount(all.length, noun)} that lose work, these ${some.length} lose the most, or the greatest share of their own.`,
    );
  const text = [
    `In ${modelName(advice, "stated")}, on ${cluster}, with a budget of ${formatShare(option.budget)} of ${budgetNoun(advice)} and ${formatShare(option.workBudget)} of work.${cuts.join("")}`,
  ];
  return head ? [{ title: "Who pays for shedding", text, table: { head, rows } }] : [];
}

export function sheddingSections(advice: Advice): Section[] {
  const rejects = advice.options.some(({ rejected }) => rejected.countShare > 0);
  return rejects ? [optionsSection(advice), ...payersSections(advice)] : [];
}
