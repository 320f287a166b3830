import { formatCount } from "../../base/format.ts";
import type { Advice, SafeCount, Size, TargetAdvice } from "../../studies/advise/advice.ts";
import type { Section } from "../outline.ts";
import { wordsFor } from "./models.ts";
import {
  capitalised,
  listOf,
  lossOf,
  machinesIn,
  modelName,
  nounOf,
  sizeOf,
  targetFormat,
  targetInWords,
} from "./words.ts";

export const TARGET_TITLE = "The target";

function againstNow(advice: Advice, count: number): string {
  const more = count - advice.machines;
  const change =
    more === 0 ? "as now" : `${formatCount(Math.abs(more))} ${more > 0 ? "more" : "fewer"} than now`;
  return `${machinesIn(advice, count)}, ${change}`;
}

/** The count that every model supports comes first. */
export function targetVerdict(advice: Advice, target: TargetAdvice): string[] {
  const { counts, recommended, recorded, limit, metBy } = target;
  const format = targetFormat(advice);
  const goal = `the ${targetInWords(advice)} within ${format(limit)}${wordsFor(advice).alsoMet}`;
  const named = ({ model }: SafeCount): string => modelName(advice, model);
  const found = counts.filter((count) => count.machines !== null);
  const missing = counts.find((count) => count.machines === null);
  const least = found.find(({ machines }) => machines !== recommended);
  const hopeful = counts.filter(
    (count) => count.limit !== limit || (count.now === 0 && (recorded ?? 0) > limit),
  );

  const answer = !missing
    ? [
        `To keep ${goal} takes ${againstNow(advice, recommended!)}. Every larger count that was tried meets it too.`,
      ]
    : least
      ? [
          `More ${nounOf(advice)}s alone may not keep ${goal}. In ${named(least)} it takes ${againstNow(advice, least.machines)}, but in ${named(missing)} no count does.`,
          missing.reason,
        ]
      : [`The target, ${goal}, is out of reach by adding ${nounOf(advice)}s.`, missing.reason];
  const details = [
    !missing && least && `That is the cautious end: ${named(least)} needs ${formatCount(least.machines)}.`,
    hopeful.length === 0 &&
      target.machines !== null &&
      target.missedAgainAt.length > 0 &&
      `${capitalised(modelName(advice, "stated"))} meets it on ${formatCount(target.machines)} only by luck, since ${formatCount(target.missedAgainAt.at(-1)!)} miss it again.`,
    recorded !== null &&
      `In the record it was ${format(recorded)}${recorded > limit ? ", which misses the target" : ""}.`,
    hopeful.length > 0 &&
      `${capitalised(listOf(hopeful.map(named)))} would meet it today, which is too hopeful, so the count is for the cut of ${sizeOf(1 - limit / recorded!)} that the record needs.`,
  ].filter((sentence) => sentence !== false && sentence !== undefined);
  const isShort = recommended === null || recommended > advice.machines;
  return [
    ...answer,
    ...(details.length > 0 ? [details.join(" ")] : []),
    ...(isShort && metBy.length > 0
      ? [`Or, with no more ${nounOf(advice)}s, ${listOf(metBy, "or")} would meet it.`]
      : []),
  ];
}

function onShedding(advice: Advice, { machines, limit, counts, withShedding: shed }: TargetAdvice): string[] {
  if (shed.machines === null)
    return machines === null || advice.options.length === 0 ? [] : ["With shedding, no count meets it."];
  if (machines !== null && shed.machines >= machines) return ["Shedding saves none."];
  return [
    `Sending ${lossOf(shed.rejected!)} elsewhere, ${modelName(advice, "stated")} first meets it on ${againstNow(advice, shed.machines)}, counting only the jobs that are kept.`,
    ...(counts[0]!.limit === limit ? [] : ["That model is too hopeful, so do not rely on this count."]),
    ...(shed.valueUnshed! <= limit
      ? [
          "That saving comes of leaving the rejected jobs out of the count: the others would meet the target there without shedding.",
        ]
      : []),
  ];
}

export function targetSection(advice: Advice, target: TargetAdvice): Section {
  const format = targetFormat(advice);
  const today = formatCount(advice.machines);
  const row = (name: string, size: Size): string[] => {
    if (size.machines === null) return [name, "none found", "", ""];
    const { machines, value, valueWithOneFewer: fewer } = size;
    const withFewer = machines === 1 ? "" : fewer === null ? wordsFor(advice).tooSmall : format(fewer);
    return [name, formatCount(machines), format(value), withFewer];
  };
  const prefix = (model: string): string => (advice.fitted ? `${model}, ` : "");
  const rows = [
    ...(target.recorded === null ? [] : [["as recorded", today, format(target.recorded), ""]]),
    ...target.counts.flatMap((count) => [
      [`${prefix(count.model)}as it is`, today, format(count.now), ""],
      row(
        `${prefix(count.model)}${count.limit === target.limit ? "safe count" : `safe for ${format(count.limit)}`}`,
        count,
      ),
    ]),
    ...(target.machines === target.counts[0]!.machines
      ? []
      : [row(`${prefix("stated")}least count`, target)]),
    ...(advice.options.length > 0 ? [row(`${prefix("stated")}with shedding`, target.withShedding)] : []),
  ];
  return {
    title: TARGET_TITLE,
    text: [
      [
        "A count is safe if it meets the target, and so do all that were tried above it.",
        ...onShedding(advice, target),
      ].join(" "),
    ],
    table: { head: ["", `${nounOf(advice)}s`, target.figure, "with one fewer"], rows },
  };
}
