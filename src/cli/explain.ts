import { Command } from "commander";
import { formatExplanation } from "../render/text/explanation.ts";
import type { ExplainOptions } from "../replay/explain/by-id.ts";
import { explain } from "../replay/questions.ts";
import { wholeFrom } from "./shared/arguments.ts";
import { logOptions } from "./shared/log-options.ts";
import { print, printJson } from "./shared/print.ts";

const EXAMPLES = `
Examples:
  flowshed explain run.jsonl 4711
  flowshed explain run.jsonl nightly --nth 3       the third job with that id`;

export const command = new Command("explain")
  .summary("tell one job's life, with the numbers that decided it")
  .description("Tell a job's life: where it went and why, what kept it waiting, and what ended it.")
  .argument("<log>", "a log, or - for standard input")
  .argument("<job-id>", "the id that the workload gave the job")
  .option("--nth <number>", "which of several jobs with that id, from 1", wholeFrom(1))
  .option("--all", "show every step of a long life")
  .option("--json", "print JSON")
  .addHelpText("after", EXAMPLES)
  .action(async (path: string, id: string, { json, ...options }: ExplainOptions & { json?: boolean }) => {
    const log = logOptions();
    const explanation = await explain(path, id, { ...options, ...log });
    if (json) printJson(explanation);
    else print(formatExplanation(explanation, log.rulers[0]!));
  });
