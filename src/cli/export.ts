import { constants } from "node:os";
import { Command } from "commander";
import { type ExportFormat, exportLog } from "../replay/questions.ts";
import { notice, stopWhenUnread } from "./shared/print.ts";

const EXAMPLES = `
Examples:
  flowshed export run.jsonl --to perfetto -o trace.json    open it at ui.perfetto.dev
  flowshed export run.jsonl --to batsim -o out_jobs.csv    read it with evalys`;

export const command = new Command("export")
  .summary("write a log for Perfetto or evalys")
  .description("Write a log in another tool's format.")
  .argument("<log>", "a log, or - for standard input")
  .requiredOption("--to <format>", "perfetto (Chrome trace JSON) or batsim (its jobs CSV)")
  .option("-o, --output <file>", "write here, not to standard output; gzipped if the name ends in .gz")
  .option("--per-job", "for batsim: a row for each job, not for each stretch of work")
  .addHelpText("after", EXAMPLES)
  .action(
    (path: string, { to, output = "-", perJob }: { to: ExportFormat; output?: string; perJob?: boolean }) => {
      // A signal's default action would skip the exit handler that removes the half-written file.
      for (const signal of ["SIGINT", "SIGTERM"] as const)
        process.once(signal, () => process.exit(128 + constants.signals[signal]));
      if (output === "-") stopWhenUnread();
      return exportLog(path, to, output, { perJob, onNotice: notice });
    },
  );
