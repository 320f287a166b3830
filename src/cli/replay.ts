import { Command } from "commander";
import { summarise } from "../analysis/tally.ts";
import { openLog } from "../log/open.ts";
import { replayLog } from "../log/replay.ts";
import { formatSummary } from "../text/summary.ts";
import { notice, print, printJson } from "./shared/print.ts";

export const command = new Command("replay")
  .description("fold a log into the summary of its run")
  .argument("<log>", "a log, or - for standard input")
  .option("--json", "print JSON")
  .action(async (path: string, flags: { json?: boolean }) => {
    const summary = await summarise(replayLog(() => openLog(path), { onNotice: notice }));
    if (flags.json) printJson(summary);
    else print(formatSummary(summary));
  });
