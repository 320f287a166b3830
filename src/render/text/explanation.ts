import { REASON_IN_WORDS } from "../../analysis/vocabulary.ts";
import { formatColumns, formatCount } from "../../base/format.ts";
import { idInWords } from "../../base/ruler.ts";
import type { Explanation, JobStory } from "../../replay/explain/by-id.ts";

const WIDTH = 100;

export function formatExplanation({ id, matches, jobs }: Explanation): string {
  const stories = jobs.map((story) =>
    [`Job ${idInWords(id)} ${verdict(story)}.`, ...stepLines(story)].join("\n"),
  );
  if (matches === 1) return stories.join("");
  const which = jobs.length === matches ? "" : ` This shows ${jobs.length}; --nth picks one.`;
  return [`${formatCount(matches, "job")} have the id ${idInWords(id)}.${which}`, ...stories].join("\n\n");
}

function verdict({ outcome, reason, end, machine }: JobStory): string {
  if (reason) return `was rejected at ${end}: ${REASON_IN_WORDS[reason]}`;
  if (outcome === "completed") return `completed at ${end}, on machine ${machine}`;
  return "is unfinished where the log breaks off";
}

function stepLines({ steps }: JobStory): string[] {
  const rows = steps.flatMap(({ seq, time, text }) =>
    wrap(text, WIDTH - 20).map((line, i) => (i === 0 ? [String(seq), String(time), line] : ["", "", line])),
  );
  return formatColumns([["event", "time", ""], ...rows], [0]).map((line) => `  ${line}`);
}

export function wrap(text: string, width = WIDTH): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, "g")) ?? [];
}
