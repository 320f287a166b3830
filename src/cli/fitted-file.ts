import { dirname, relative, resolve } from "node:path";
import { formatDate } from "../base/dates.ts";
import { isDate } from "../base/typed-time.ts";
import type { LoadedInput } from "../inputs/load.ts";
import type { ValidScenario } from "../scenario/schema.ts";
import { scenarioYaml } from "../scenario/write.ts";
import type { Diagnosis } from "../studies/diagnose/diagnose.ts";
import { jsonText } from "./shared/print.ts";

const TITLE =
  "A model that flowshed diagnose fitted to a record. It explains that period and forecasts no other.";
const SITE_KEYS = [
  "",
  "Each limit is the most that a user or a queue ran on a day when its jobs waited with room to spare. A capacity",
  "of 0 is a stall. Each job is delayed by one of the holds, which stand for the waiting that nothing explains.",
  "With other machines than scaleFrom, the capacities and the queues' processors change in proportion.",
];

/** The text of a fitted scenario, to be saved as `out`. */
export function fittedFile(
  scenario: ValidScenario,
  input: LoadedInput,
  out: string,
  diagnosis: Diagnosis,
): string {
  const { workload, site } = scenario;
  const trace = workload.trace && { ...workload.trace, path: pathFrom(out, input.files.at(-1)!) };
  const clockStart = input.trace?.clockStart ?? 0;
  const hasDates = input.trace?.unit === "s" && isDate(clockStart + input.trace.demand.firstRelease, "s");

  function legible(key: string, value: unknown): unknown {
    if (Array.isArray(value) && value.length === 0) return undefined;
    const isMoment = hasDates && (key === "from" || key === "to") && Number.isInteger(value);
    return isMoment ? formatDate(clockStart + (value as number)).replace(" ", "T") : value;
  }

  const guesses = Object.entries(diagnosis.kind === "batch" ? diagnosis.guessed : {}).flatMap(
    ([key, isGuess]) => (isGuess ? key : []),
  );
  // The site is long, so it comes last.
  const { site: _, ...rest } = scenario;
  const whole = {
    ...rest,
    workload: trace ? { trace } : workload,
    site: site && JSON.parse(JSON.stringify({ scaleFrom: site.scaleFrom, ...site }, legible)),
  };
  return /\.json$/i.test(out)
    ? `${jsonText(whole)}\n`
    : scenarioYaml(whole, [
        TITLE,
        ...guesses.map(
          (key) => `The count of ${key} is a guess: the most that the record has in use at once.`,
        ),
        ...(site ? SITE_KEYS : []),
      ]);
}

/** A scenario's paths count from its own folder. A trace outside that folder gets its whole path, so the scenario can be moved. */
function pathFrom(out: string, trace: string): string {
  const path = relative(dirname(out), trace);
  return out === "-" || path.startsWith("..") ? resolve(trace) : path;
}
