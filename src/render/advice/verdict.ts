import { formatCount, formatShare } from "../../base/format.ts";
import type { Advice } from "../../studies/advise/advice.ts";
import type { Lever } from "../../studies/advise/lever.ts";
import { addsFailures, FEWEST_JOBS } from "../../studies/advise/levers.ts";
import { LEAST_GAIN, SLIGHT } from "../../studies/advise/options.ts";
import { limitFlag } from "../diagnosis/words.ts";
import { payersInWords } from "./payers.ts";
import { targetVerdict } from "./target.ts";
import {
  capitalised,
  elsewhereInWords,
  FIGURE_NAMES,
  figureFormat,
  jobNoun,
  jobsIn,
  listOf,
  MODEL_NAMES,
  machinesIn,
  modelName,
  signed,
  sizeOf,
  timeFormat,
} from "./words.ts";

/** The answer, for a reader who reads no further. So whatever would make it mislead is said here too. */
export function verdictOn(advice: Advice): string[] {
  const { cause, target } = advice;
  if (cause?.kind === "requests" && cause.slots === null)
    return ["No lever can be judged until the workers are known. Give --machines and --slots."];
  const answer = target ? targetVerdict(advice, target) : onLevers(advice);
  const doubts = [...onRecord(advice), ...onInput(advice)];
  return [...answer, ...onGrowth(advice), ...(doubts.length > 0 ? [doubts.join(" ")] : [])];
}

const isWorthwhile = (lever: Lever): boolean =>
  lever.outcome === "helps" && lever.change <= -LEAST_GAIN && !addsFailures(lever);

/** Shedding loses work, and nobody can make requests exact, so neither is a decision to lead with. */
const canLead = (lever: Lever): boolean =>
  isWorthwhile(lever) && lever.kind !== "shed" && lever.kind !== "requests";

function onLevers(advice: Advice): string[] {
  const { levers, unshed, fitted, record } = advice;
  const noun = jobNoun(advice);
  if (levers.length === 0) return [`No lever can help: in the model, no ${noun} waits.`];
  if (levers.every(({ jobs }) => jobs < FEWEST_JOBS))
    return [
      `With only ${jobsIn(advice)}, no lever can be told from chance. The figures below hold for these ${noun}s alone.`,
    ];

  const [{ figure }] = levers as [Lever];
  const wait = Math.max(unshed.wait.mean, fitted?.wait.mean ?? 0, record?.recorded.mean ?? 0);
  if (figure !== "failedShare" && wait < SLIGHT * unshed.flow.mean && unshed.slowdown.mean < 1 + LEAST_GAIN)
    return [
      `No lever would be felt: the mean wait is ${timeFormat(advice)(wait)}, which is ${formatShare(wait / unshed.flow.mean)} of the ${noun}s' time.`,
    ];

  const best = levers.find(canLead);
  const shed = levers.find((lever) => lever.kind === "shed" && isWorthwhile(lever));
  const shedding =
    shed && shed.change < (best?.change ?? 0)
      ? [`Sending ${elsewhereInWords(advice, shed)} would cut the others' wait by ${rangeOf(shed)}.`]
      : [];
  const opening = best
    ? [...onBest(advice, best), payersInWords(advice, best), ...onLimits(advice, best)]
    : [
        `No lever that ${figure === "failedShare" ? "was tried" : `keeps every ${noun}`} is sure to take even ${formatShare(LEAST_GAIN)} off the ${FIGURE_NAMES[figure]}.`,
      ];
  const others = [...onRunnerUp(levers, best), ...shedding];
  return [...opening, ...(others.length > 0 ? [others.join(" ")] : [])];
}

/** A lever that costs nothing deserves a word, if it gains half as much as the best in either model. With no best, any lever does. */
function onRunnerUp(levers: readonly Lever[], best: Lever | undefined): string[] {
  const bar = Math.min(-LEAST_GAIN, (best?.change ?? 0) / 2);
  const [lever] = levers
    .filter(
      (one) =>
        (one.kind === "order" || !best) &&
        one !== best &&
        !one.sentElsewhere &&
        (one.statedChange ?? 0) <= bar,
    )
    .sort((a, b) => a.statedChange! - b.statedChange!);
  if (!lever) return [];
  const price = lever.kind === "order" ? " needs nothing bought, and" : "";
  const doubt = lever.outcome === "helps" ? "" : ", so it may gain nothing";
  return [
    `${capitalised(lever.label)}${price} moves the wait by ${signed(lever.statedChange!)} in ${MODEL_NAMES[lever.otherEnd!.model]} and ${signed(lever.change)} in ${MODEL_NAMES[lever.model]}${doubt}. See below for who pays.`,
  ];
}

function rangeOf({ change, statedChange = change }: Lever): string {
  return sizeOf(change) === sizeOf(statedChange)
    ? sizeOf(change)
    : `${sizeOf(change)} to ${sizeOf(statedChange)}`;
}

function onBest(advice: Advice, best: Lever): string[] {
  const { label, figure, before, after, change, statedChange, otherEnd, model, interval } = best;
  const format = figureFormat(advice, best);
  const [low, high] = interval;
  const rival = advice.levers.find((lever) => lever !== best && canLead(lever) && lever.change <= high);
  const move = `from ${format(before)} to ${format(after)}`;
  // A relative change in a share is hard to read, so the shares themselves lead.
  const [gain, detail] =
    figure === "failedShare"
      ? [`with which failures fall ${move}`, `that is ${sizeOf(change)} fewer`]
      : [`for a ${FIGURE_NAMES[figure]} ${sizeOf(change)} lower`, `it goes ${move}`];
  const evidence = [
    `In ${modelName(advice, model)} ${detail}, and the cut's 95% interval is ${sizeOf(high)} to ${sizeOf(low)}.`,
    otherEnd && `${capitalised(MODEL_NAMES[otherEnd.model])} gives ${sizeOf(statedChange!)}.`,
    rival && `${capitalised(rival.label)} may do as well.`,
  ];
  return [`Best lever: ${label}, ${gain}.`, evidence.filter(Boolean).join(" ")];
}

function onLimits({ cause, fitted }: Advice, { kind, otherEnd, model }: Lever): string[] {
  if (kind !== "limits" || !fitted || otherEnd || model !== "fitted") return [];
  const plateau = cause?.kind === "batch" ? cause.plateaus[0] : undefined;
  return [
    `The limits are only inferred, so this has one model behind it. Check them, and state yours, as in ${plateau ? limitFlag(plateau) : "--limit user:jobs=8"}.`,
  ];
}

function onGrowth(advice: Advice): string[] {
  const { headroom, spike } = advice;
  if (!headroom || !spike) return [];
  const time = timeFormat(advice);
  const { factor, isLowerBound, latencyLimit } = headroom;
  const bar = `${latencyLimit === null ? "the target met" : `a p99 within ${time(latencyLimit)}`} and at most 1% failing`;
  const room =
    factor > 1
      ? `As it is, it can take ${isLowerBound ? "at least" : "about"} ${sizeOf(factor - 1)} more demand, with ${bar}.`
      : factor === 1
        ? `As it is, it cannot take even 5% more demand with ${bar}.`
        : `As it is, it ${factor > 0 ? `copes with only ${formatShare(factor)} of this demand` : "copes with no demand that was tried"}, with ${bar}.`;
  const { added, recovery, failedShare, p99, curedBy } = spike;
  const event = added
    ? `a spike of ${added.factor} times the demand for ${time(added.length)}`
    : "the input's own peak";
  const cures =
    curedBy.length > 0
      ? `it does with ${listOf(curedBy.length > 3 ? [...curedBy.slice(0, 2), `${curedBy.length - 2} other levers`] : curedBy, "or")}`
      : "no one lever cures that";
  const toll =
    failedShare > 0 ? `${formatShare(failedShare)} of all requests fail` : `the p99 is ${time(p99)}`;
  const outcome =
    recovery === "collapsed"
      ? `It has not recovered from ${event} when the input ends; ${cures}.`
      : recovery === null
        ? `With ${event}, ${toll}. Whether it recovers depends on retries: give --clients.`
        : `It ${recovery === "steady" ? "rides out" : "recovers from"} ${event}: ${toll}.`;
  return [`${room} ${outcome}`];
}

function onRecord(advice: Advice): string[] {
  const { record, fitted, cause, isOtherDemand } = advice;
  if (cause && isOtherDemand)
    return [
      `These figures are for the demand that you gave (${jobsIn(advice)}), and the causes above for the record.`,
    ];
  if (!record) return [];
  if (record.isResized)
    return ["This is not the size of cluster that the record came from, so the record is no check on it."];
  const key = fitted ? fitted.farIn : record.farIn;
  if (!key) return [];
  const [model, real] = [(fitted?.wait ?? record.simulated)[key], record.recorded[key]].map(
    timeFormat(advice),
  );
  return [
    `Take care: ${fitted ? "even the fitted site" : "the model"} is far from the record, with a ${key} wait of ${model} against ${real}, so this advice may not hold.`,
  ];
}

function onInput(advice: Advice): string[] {
  const { guessed, machines, unshed, cause } = advice;
  const counts = [
    guessed.machines &&
      (unshed.slots ? `${formatCount(unshed.slots, "worker")} a server` : machinesIn(advice, machines)),
    guessed.gpus && cause?.kind === "batch" && formatCount(cause.gpus, "GPU"),
  ].filter((count) => count !== false);
  const flags = [
    guessed.machines && (unshed.slots ? "--slots" : "--machines"),
    guessed.gpus && "--gpus",
  ].filter(Boolean);
  const { skipped } = unshed.jobs;
  const causes = Object.keys(unshed.skipped.byCause);
  return [
    ...(counts.length > 0 ? [`The size, ${listOf(counts)}, is a guess: give ${flags.join(" and ")}.`] : []),
    ...(skipped > 0
      ? [
          `${formatCount(skipped, "record")} ${skipped === 1 ? "was" : "were"} skipped (${causes.length > 2 ? "see below" : causes.join(", ")}).`,
        ]
      : []),
    ...(guessed.policy
      ? [`The balancer is taken to be ${unshed.policy.name}: give --policy if it is not.`]
      : []),
  ];
}
