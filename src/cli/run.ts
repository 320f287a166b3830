import { constants } from "node:os";
import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Command } from "commander";
import type { Summary } from "../analysis/summary/summary.ts";
import { Tally } from "../analysis/summary/tally.ts";
import { simulateRun } from "../engine/simulate.ts";
import { loadInput } from "../inputs/load.ts";
import { guardOutputs } from "../io/output-file.ts";
import { formatSummary } from "../render/text/summary.ts";
import { prepare } from "../scenario/prepare.ts";
import type { Run } from "../scenario/run.ts";
import { properCommandNotice } from "./proper-command.ts";
import { type ExpectFlags, expectOption, readExpectations, reportExpectations } from "./shared/expect.ts";
import { type FitFlags, fitIfAsked, fitOption } from "./shared/fit-flag.ts";
import { jsonText, notice, print, stopWhenUnread } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { Interrupted, type OutputFlags, Recorder } from "./shared/recorder.ts";
import { addRunFlags, choiceFrom, type RunFlags } from "./shared/run-flags.ts";
import { SlowQueueWarning } from "./shared/slow-queue.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

type Flags = RunFlags & FitFlags & OutputFlags & ExpectFlags & { readonly json?: boolean };

/** The longest that a signal or the progress bar waits for the simulation to pause. */
const PAUSE_EVERY_MS = 100;

const EXAMPLES = `
Examples:
  flowshed run storm                               a shipped scenario, by name
  flowshed run trace.swf.gz --machines 2 --log run.jsonl
  flowshed run jobs.csv --load 0.9 --policy b:serve=densest --epsilon 0.05
  flowshed run trace.swf --fit --machines 110      the site fitted to its record, made larger
  flowshed run run.jsonl --epsilon 0.05            the jobs of a log, with a change
  flowshed run scenario.yaml --policy ./mine.mjs --json
  flowshed run retry-storm --clients throttle.tokens=10 --expect 'requests.successShare>=99%'`;

export const command = new Command("run")
  .summary("simulate a scenario, a trace or a log, and print a summary")
  .description("Simulate a scenario, a trace or the jobs of a log, and print a summary.")
  .argument("<input>", "a file, - for standard input, or the name of a shipped scenario")
  .optionsGroup("Output:")
  .option("--json", "print the summary as JSON")
  .option("--log <file>", "write every event, as JSON Lines; gzipped if the name ends in .gz")
  .option("--jobs <file>", "write each job's outcome, as CSV")
  .option("--requests <file>", "write each request's outcome across its attempts, as CSV")
  .option("--phases <file>", "write each phase, as CSV")
  .option("--html <file>", "write the viewer, with this run inside, as one file")
  .addOption(expectOption())
  .addHelpText("after", EXAMPLES)
  .action(run);
addTraceFlags(addRunFlags(command).addOption(fitOption()));

async function run(name: string, flags: Flags): Promise<void> {
  const { settings, policyFile, makePolicy } = await choiceFrom(flags);
  const input = await loadInput(name, traceOptionsFrom(flags));
  const outputs = [flags.log, flags.jobs, flags.requests, flags.phases, flags.html];
  guardOutputs(policyFile ? [...input.files, policyFile] : input.files, outputs);
  if (!flags.expect && outputs.every((path) => path === undefined || path === "-")) stopWhenUnread();
  const proper = !flags.fit && properCommandNotice(input, settings, process.argv.slice(2));
  if (proper) notice(proper);
  const fitted = await fitIfAsked(input, settings, flags);
  const prepared = prepare(fitted.input, fitted.settings, makePolicy?.());
  const expectations = readExpectations(flags, prepared.setup);
  prepared.notices.forEach(notice);

  const summary = await record(prepared, await Recorder.open(flags, prepared, basename(name)));
  if (!summary) return;
  const show = outputs.includes("-") ? notice : print;
  show(flags.json ? jsonText(summary) : formatSummary(summary).trimEnd());
  reportExpectations(expectations, summary);
}

/** Simulates no faster than the output files are written. Returns undefined if a signal stops the run. */
async function record(run: Run, recorder: Recorder): Promise<Summary | undefined> {
  const progress = new Progress(run.workload.demand.jobs, "jobs");
  const tally = new Tally(run.setup);
  const slowQueue =
    run.setup.policy.name === "conservative" ? new SlowQueueWarning(run.workload.demand.jobs) : undefined;
  let isStopping = false;
  // Only files need an orderly stop. A handler runs once, so a second Ctrl-C ends the process at once.
  for (const signal of recorder.hasFiles ? (["SIGINT", "SIGTERM", "SIGHUP"] as const) : []) {
    process.once(signal, () => {
      isStopping = true;
      process.exitCode = 128 + constants.signals[signal];
    });
  }

  const startedAt = performance.now();
  let resumedAt = startedAt;

  async function pauseUntil(ready: Promise<void>): Promise<void> {
    await ready;
    const warning = slowQueue?.after((performance.now() - startedAt) / 1000);
    if (warning) progress.notice(warning);
    await progress.update(tally.arrivals);
    if (isStopping) throw new Interrupted();
    resumedAt = performance.now();
  }

  // Only `pace` writes the files, because a gzipped file's bytes depend on where it was flushed.
  // Without files there is nothing to wait for, and `interrupt` alone shows the progress.
  const pace = recorder.hasFiles ? (): Promise<void> => pauseUntil(recorder.flush()) : undefined;
  const interrupt = (): Promise<void> | undefined =>
    performance.now() - resumedAt > PAUSE_EVERY_MS ? pauseUntil(setImmediate()) : undefined;

  try {
    await simulateRun(run, { pace, interrupt })
      .forEach((event) => {
        tally.add(event);
        recorder.add(event);
        slowQueue?.add(event);
      })
      .finally(() => progress.stop());
    await recorder.commit();
    return tally.summary();
  } catch (error) {
    await recorder.abandon(error);
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}
