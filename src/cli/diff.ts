import { Command } from "commander";
import { formatDifference } from "../render/text/difference.ts";
import { diff } from "../replay/questions.ts";
import { wholeFrom } from "./shared/arguments.ts";
import { logOptions } from "./shared/log-options.ts";
import { print, printJson } from "./shared/print.ts";

const EXAMPLES = `
Example: what if ε had been 0.05?
  flowshed run old.jsonl --epsilon 0.05 --log new.jsonl
  flowshed diff old.jsonl new.jsonl`;

export const command = new Command("diff")
  .summary("show where two runs part, and which jobs that affects")
  .description(
    "Show the settings in which two runs differ, their first differing decision, and the jobs most affected. " +
      "Exits with 1 if they differ.",
  )
  .argument("<first>", "a log, or - for standard input")
  .argument("<second>", "another log")
  .option("--top <count>", "how many of the jobs most affected to list (default 5)", wholeFrom(0))
  .option("--json", "print JSON")
  .addHelpText("after", EXAMPLES)
  .action(async (first: string, second: string, { top, json }: { top?: number; json?: boolean }) => {
    const logs = logOptions();
    const difference = await diff(first, second, { top, ...logs });
    if (!difference.same) process.exitCode = 1;
    if (json) printJson(difference);
    else print(formatDifference(difference, [first, second], logs.rulers));
  });
