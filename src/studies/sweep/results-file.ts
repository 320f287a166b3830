import { appendFileSync, readFileSync } from "node:fs";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { explainFileError } from "../../io/file-errors.ts";
import { writeOutput } from "../../io/output-file.ts";
import { parseValue } from "../../scenario/settings.ts";
import { runCount } from "./grid.ts";
import { type Plan, planSchema } from "./plan.ts";
import { parseRunResult, type RunResult } from "./run-result.ts";

// A results file is JSON Lines: a header with the plan, then a line for each run that has ended.

const FORMAT = "flowshed-sweep";
const VERSION = 1;

const headerSchema = z.object({ format: z.literal(FORMAT), version: z.int().min(1), plan: z.unknown() });

export interface ResultsFile {
  readonly plan: Plan;
  readonly outcomes: readonly RunResult[];
  /** Numbers of the lines that hold no outcome, such as one that a kill cut short. */
  readonly damagedLines: readonly number[];
}

const lineOf = (value: object): string => `${JSON.stringify(value)}\n`;

const textOf = (file: string): string => new TextDecoder().decode(touching(file, () => readFileSync(file)));

/** Parses only the header, which is much quicker than `readResults`. */
export const readPlan = (file: string): Plan => planOf(textOf(file).split("\n", 1)[0]!, file);

export function readResults(file: string): ResultsFile {
  const [header = "", ...lines] = textOf(file).split("\n");
  const plan = planOf(header, file);
  const outcomes = [];
  const damagedLines = [];
  for (const [i, line] of lines.entries()) {
    const outcome = parseRunResult(line);
    if (outcome && outcome.run < runCount(plan.grid)) outcomes.push(outcome);
    else if (line.trim() !== "") damagedLines.push(i + 2);
  }
  return { plan, outcomes, damagedLines };
}

function planOf(line: string, file: string): Plan {
  const place = { file, line: 1 };
  const header = headerSchema.safeParse(parseValue(line)).data;
  if (header && header.version > VERSION) {
    const problem = `These results are in format ${header.version}, and this Flowshed reads up to ${VERSION}.`;
    throw new InputError(problem, "Upgrade Flowshed.", place);
  }
  const plan = planSchema.safeParse(header?.plan).data;
  if (plan) return plan;
  throw new InputError("This is not the header of a sweep's results.", "Move the file elsewhere.", place);
}

/** Writes the whole file, or leaves it as it was. */
export function writeResults(file: string, plan: Plan, outcomes: readonly RunResult[]): Promise<void> {
  return writeOutput(file, (output) => {
    output.write(lineOf({ format: FORMAT, version: VERSION, plan }));
    for (const outcome of outcomes) output.write(lineOf(outcome));
  });
}

/** The write is synchronous, so that however the process ends, a run that was counted has been written. */
export function appendResult(file: string, outcome: RunResult): void {
  touching(file, () => appendFileSync(file, lineOf(outcome)));
}

/** Runs `work`, and puts any system error in plain words. */
export function touching<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw explainFileError(error, path);
  }
}
