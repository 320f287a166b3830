import { REASON_IN_WORDS } from "../../analysis/wording/vocabulary.ts";
import { formatColumns, formatCount } from "../../base/format.ts";
import { idInWords, type Ruler } from "../../base/ruler.ts";
import type { Explanation, JobExplanation, RequestExplanation } from "../../replay/explain/by-id.ts";
import { hanging, wrap } from "./wrap.ts";

export function formatExplanation({ id, matches, requests, jobs }: Explanation, ruler: Ruler): string {
  const tell = (name: string, story: JobExplanation): string =>
    [...wrap(`${name} ${verdict(story, ruler)}.`), ...stepLines(story, ruler)].join("\n");
  const attemptName = ({ attempt, timedOutAt }: JobExplanation): string =>
    `Attempt ${attempt}${timedOutAt === undefined ? "" : ` timed out at ${ruler.reading(timedOutAt)}. Its job`}`;
  const tellRequest = (story: RequestExplanation): string =>
    [
      wrap(`Request ${idInWords(id)} ${requestVerdict(story, ruler)}.`).join("\n"),
      ...jobs.filter(({ request }) => request === story.request).map((job) => tell(attemptName(job), job)),
    ].join("\n\n");
  const stories = requests?.map(tellRequest) ?? jobs.map((story) => tell(`Job ${idInWords(id)}`, story));
  if (matches === 1) return stories.join("");
  const which = stories.length === matches ? "" : ` This shows ${stories.length}; --nth picks one.`;
  return [
    wrap(`${formatCount(matches, requests ? "request" : "job")} have the id ${idInWords(id)}.${which}`).join(
      "\n",
    ),
    ...stories,
  ].join("\n\n");
}

function requestVerdict({ outcome, attempts, end, latency }: RequestExplanation, ruler: Ruler): string {
  const tries = `after ${formatCount(attempts, "attempt")}`;
  if (end === undefined) return `is unfinished where the log breaks off, ${tries}`;
  if (latency !== undefined)
    return `succeeded at ${ruler.reading(end)}, on attempt ${attempts}, with a latency of ${ruler.amount(latency)}`;
  return `${outcome === "rejected" ? "was rejected" : "timed out"} at ${ruler.reading(end)}, ${tries}`;
}

function verdict({ outcome, reason, end, machine, steps }: JobExplanation, ruler: Ruler): string {
  if (outcome === "unfinished") return "is unfinished where the log breaks off";
  if (reason) return `was rejected at ${ruler.reading(end!)}: ${REASON_IN_WORDS[reason]}`;
  const isOnOneMachine = steps.some(({ kind }) => kind === "dispatched");
  return `completed at ${ruler.reading(end!)}${isOnOneMachine ? `, ${ruler.place(machine!)}` : ""}`;
}

function stepLines({ steps }: JobExplanation, ruler: Ruler): string[] {
  const rows = steps.map(({ seq, time }) => [String(seq), ruler.reading(time), "|"]);
  const [heading, ...labels] = formatColumns(
    [["event", ruler.hasDates ? "time (UTC)" : "time", "|"], ...rows],
    [0],
  ).map((line) => `  ${line.slice(0, -1)}`);
  return [heading!.trimEnd(), ...steps.flatMap(({ text }, i) => hanging(labels[i]!, [text]))];
}
