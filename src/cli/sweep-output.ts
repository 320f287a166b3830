import type { Observable } from "rxjs";
import { formatColumns, formatCount } from "../base/format.ts";
import { readableTable } from "../render/sweep/tables.ts";
import { caveatsOf } from "../studies/sweep/caveats.ts";
import type { Results } from "../studies/sweep/results.ts";
import { appendResult } from "../studies/sweep/results-file.ts";
import { isFailure, type RunResult } from "../studies/sweep/run-result.ts";
import { notice, print } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { writeFolder } from "./sweep-folder.ts";

/** Without a terminal, as in a batch job's log, progress is a line this often. */
const PROGRESS_LINE_MS = 10_000;
const MOST_MESSAGES = 10;

/** Saves each outcome as it comes, and shows progress. */
export async function record(
  outcomes: Observable<RunResult>,
  total: number,
  file: string,
  results: Results,
): Promise<void> {
  const progress = new Progress(total, `of ${formatCount(total, "run")}`);
  let ended = 0;
  let shown = Promise.resolve();
  const ticker = process.stderr.isTTY
    ? setInterval(() => {
        shown = progress.update(ended);
      }, 200)
    : setInterval(
        () => notice(`${formatCount(ended)} of ${formatCount(total, "run")} done.`),
        PROGRESS_LINE_MS,
      );
  try {
    await outcomes.forEach((outcome) => {
      appendResult(file, outcome);
      results.add(outcome);
      ended++;
    });
  } finally {
    clearInterval(ticker);
    await shown;
    progress.stop();
  }
}

/** Writes the files of a finished sweep, and prints its table. */
export async function conclude(folder: string, results: Results): Promise<void> {
  await writeFolder(folder, results);
  tell(caveatsOf(results));
  const table = readableTable(results);
  const figureColumns = [...table[0]!.keys()].slice(results.plan.grid.length - 1);
  print(formatColumns(table, figureColumns).join("\n"));
  reportFailures(results);
  notice(`Wrote runs.csv, means.csv and report.html in ${folder}.`);
}

export function reportFailures(results: Results, runs?: number[]): void {
  const failed = results.outcomes(runs).filter(isFailure).length;
  if (failed === 0) return;
  tell(results.failures(runs));
  notice(`${formatCount(failed, "run")} failed. Running the sweep again retries only those.`);
  process.exitCode = 1;
}

function tell(messages: readonly string[]): void {
  messages.slice(0, MOST_MESSAGES).forEach(notice);
  if (messages.length > MOST_MESSAGES)
    notice(`… and ${messages.length - MOST_MESSAGES} more, in the results and their report.`);
}
