import { REASON_IN_WORDS } from "../../analysis/wording/vocabulary.ts";
import { formatColumns, formatCount } from "../../base/format.ts";
import { idInWords, type Ruler } from "../../base/ruler.ts";
import type { Explanation, JobExplanation } from "../../replay/explain/by-id.ts";
import { hanging, wrap } from "./wrap.ts";

export function formatExplanation({ id, matches, jobs }: Explanation, ruler: Ruler): string {
  const stories = jobs.map((story) =>
    [...wrap(`Job ${idInWords(id)} ${verdict(story, ruler)}.`), ...stepLines(story, ruler)].join("\n"),
  );
  if (matches === 1) return stories.join("");
  const which = jobs.length === matches ? "" : ` This shows ${jobs.length}; --nth picks one.`;
  return [
    wrap(`${formatCount(matches, "job")} have the id ${idInWords(id)}.${which}`).join("\n"),
    ...stories,
  ].join("\n\n");
}

function verdict({ outcome, reason, end, machine, steps }: JobExplanation, ruler: Ruler): string {
  if (outcome === "unfinished") return "is unfinished where the log breaks off";
  if (reason) return `was rejected at ${ruler.reading(end!)}: ${REASON_IN_WORDS[reason]}`;
  const isOnOneMachine = steps.some(({ kind }) => kind === "dispatched");
  return `completed at ${ruler.reading(end!)}${isOnOneMachine ? `, on machine ${machine}` : ""}`;
}

function stepLines({ steps }: JobExplanation, ruler: Ruler): string[] {
  const rows = steps.map(({ seq, time }) => [String(seq), ruler.reading(time), "|"]);
  const [heading, ...labels] = formatColumns(
    [["event", ruler.hasDates ? "time (UTC)" : "time", "|"], ...rows],
    [0],
  ).map((line) => `  ${line.slice(0, -1)}`);
  return [heading!.trimEnd(), ...steps.flatMap(({ text }, i) => hanging(labels[i]!, [text]))];
}
