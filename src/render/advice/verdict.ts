import { formatCount, formatDuration, formatShare } from "../../base/format.ts";
import type { Advice, Size, TargetAdvice } from "../../studies/advise/advice.ts";
import { falls, LEAST_GAIN } from "../../studies/advise/options.ts";
import { comparableDurations } from "../durations.ts";
import { fromTo, inWords, lossOf, machinesIn, nounOf, targetFormat } from "./words.ts";

const isLonger = (after: number, before: number): boolean => after > (1 + LEAST_GAIN) * before;

/** The answer, for a reader who reads no further. So whatever would make it mislead is said here too. */
export function verdictOn(advice: Advice): string[] {
  return [...(advice.target ? onTarget(advice, advice.target) : onShedding(advice)), ...onRecord(advice)];
}

function onShedding(advice: Advice): string[] {
  const { unshed, options, featured, machines } = advice;
  const { helps, rejected, wait, waitUnshed, equivalent } = options[featured]!;
  const means = fromTo(advice, waitUnshed.mean, wait.mean);
  if (!helps) {
    const nothing = "Shedding buys nothing here";
    if (unshed.wait.max === 0) return [`${nothing}: in this model, no job waits.`];
    if (options.some((one) => falls(one.wait, one.waitUnshed))) {
      const share = formatShare(unshed.wait.mean / unshed.flow.mean);
      return [
        `${nothing} that would be felt.`,
        `The mean wait is ${formatDuration(unshed.wait.mean, unshed.unit)}, which is ${share} of the jobs' time.`,
      ];
    }
    const spent =
      rejected.countShare > 0 ? options[featured] : options.findLast((one) => one.rejected.countShare > 0);
    if (!spent) return [`${nothing}: within these budgets, the shedder finds no job worth rejecting.`];
    const [before, after] = [spent.waitUnshed.mean, spent.wait.mean];
    const move = `${isLonger(after, before) ? "lengthen" : "only move"} it ${fromTo(advice, before, after)}`;
    return [
      `${nothing}: no budget tried takes even ${formatShare(LEAST_GAIN)} off the other jobs' mean wait.`,
      `Rejecting ${lossOf(spent.rejected)} would ${after === before ? "leave it as it is" : move}.`,
    ];
  }
  const more = (count: number): string =>
    `${formatCount(count - machines, `more ${nounOf(advice)}`)} (+${formatShare(count / machines - 1)})`;
  const sentences = [
    `Shedding ${lossOf(rejected)} would cut the other jobs' mean wait ${means}.`,
    isLonger(wait.p99, waitUnshed.p99) &&
      `But their p99 wait would grow, ${fromTo(advice, waitUnshed.p99, wait.p99)}.`,
    equivalent!.machines === null
      ? `Adding ${nounOf(advice)}s is no substitute. ${equivalent!.reason}`
      : `Or, with no job lost, ${more(equivalent!.machines)} would do at least as much.`,
    options.some((one) => isLonger(one.wait.mean, one.waitUnshed.mean)) &&
      "Another budget makes the wait longer, so the gain is not a dependable one.",
  ];
  return sentences.filter((sentence) => sentence !== false);
}

function onTarget(advice: Advice, target: TargetAdvice): string[] {
  const { figure, limit, withShedding: shed } = target;
  const goal = `the ${inWords(figure)} within ${targetFormat(advice)(limit)}`;
  const against = (count: number): string => {
    const more = count - advice.machines;
    const change =
      more === 0 ? "as now" : `${formatCount(Math.abs(more))} ${more > 0 ? "more" : "fewer"} than now`;
    return `${machinesIn(advice, count)}, ${change}`;
  };
  const without =
    target.machines === null
      ? [`The target, ${goal}, is out of reach by adding ${nounOf(advice)}s.`, target.reason]
      : [`To keep ${goal} takes ${against(target.machines)}.`, ...onRelapse(advice, target)];
  if (shed.machines === null)
    return target.machines === null ? without : [...without, "With shedding, no count meets it."];
  if (target.machines !== null && shed.machines >= target.machines) {
    return [...without, `Shedding saves none: with it, the count is ${formatCount(shed.machines)}.`];
  }
  return [
    ...without,
    `Shedding ${lossOf(shed.rejected!)}, it takes ${against(shed.machines)}, counting only the jobs that are kept.`,
    ...onRelapse(advice, shed),
    ...(shed.valueUnshed! <= limit
      ? [
          "That saving comes of leaving the rejected jobs out of the count: the others would meet the target there without shedding.",
        ]
      : []),
  ];
}

function onRelapse(advice: Advice, size: Size): string[] {
  const again = size.machines === null ? undefined : size.missedAgainAt.at(-1);
  return again === undefined
    ? []
    : [`That count is not a safe one: ${machinesIn(advice, again)} miss it again.`];
}

function onRecord({ record, unshed }: Advice): string[] {
  if (record?.isResized)
    return ["This is not the size of cluster that the record came from, so the record is no check on it."];
  if (!record?.farIn) return [];
  const { recorded, simulated, farIn: key } = record;
  const [model, real] = [simulated[key], recorded[key]].map(
    comparableDurations([simulated[key], recorded[key]], unshed.unit),
  );
  return [
    `Take care: the model is far from the record. Its ${key} wait is ${model}, and the real one was ${real}. ` +
      "Jobs may wait there for reasons that it lacks, such as limits or GPUs, so this advice may not hold.",
  ];
}
