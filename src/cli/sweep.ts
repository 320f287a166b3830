import { constants } from "node:os";
import { InvalidArgumentError, Option } from "commander";
import { from } from "rxjs";
import { InputError } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { shellWord } from "../base/shell-word.ts";
import { type LoadedInput, loadInput } from "../inputs/load.ts";
import type { Axis } from "../studies/sweep/grid.ts";
import { writeResults } from "../studies/sweep/results-file.ts";
import { planSweep } from "../studies/sweep/sweep.ts";
import { addGridFlags, axesFrom, type GridFlags } from "./grid-flags.ts";
import { queueAddress, stopSignal, threadsOption } from "./queue-flags.ts";
import { RedactingCommand } from "./redacting-command.ts";
import { type FitFlags, fitIfAsked, fitOption } from "./shared/fit-flag.ts";
import { notice } from "./shared/print.ts";
import { defaultFolder, merge, openFolder, resultsPath, type Shard, shardOf } from "./sweep-folder.ts";
import { conclude, record, reportFailures } from "./sweep-output.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

interface Flags extends GridFlags, FitFlags {
  readonly out?: string;
  readonly threads: number;
  readonly queue?: string;
  readonly shard?: Shard;
  readonly merge?: boolean;
}

const EXAMPLES = `
Examples:
  flowshed sweep heavy-tails --policy a,b,greedy --load 0.6..0.9:0.1 --seeds 10 --out tails
  flowshed sweep trace.swf.gz --machines 2,4,8 --set policy.tolerance=3,7
  flowshed sweep steady --seeds 500 --queue redis://head-node        with "flowshed worker"
  flowshed sweep steady --seeds 500 --out big --shard $SLURM_ARRAY_TASK_ID/20
  flowshed sweep --merge big                                         when the shards are done

The folder gets runs.csv, means.csv, report.html and results.jsonl.
After an interruption the same command resumes. If any run fails, the exit status is 1.`;

export const command = addGridFlags(new RedactingCommand("sweep"))
  .addOption(fitOption())
  .summary("run a grid of settings and seeds, on all cores or many hosts")
  .description("Run every combination of some settings, and report means over seeds with 95% intervals.")
  .argument("<input...>", "a scenario, trace or log; with --merge, folders or files of results")
  .optionsGroup("Where:")
  .option("--out <folder>", "the folder for the results (default: sweep-ID, the same for the same sweep)")
  .addOption(threadsOption().conflicts("queue"))
  .option(
    "--queue <url>",
    "leave the runs to workers on this Redis: redis://[user:password@]host[:port][/db]",
  )
  .addOption(
    new Option("--shard <i/n>", "perform only the i-th of n shares of the runs").argParser(shardArgument),
  )
  .option("--merge", "run nothing: make the tables and the report from stored results")
  .addHelpText("after", EXAMPLES)
  .action((names: string[], flags: Flags) => {
    if (names.some((name) => /^rediss?:|:\/\//i.test(name))) {
      throw new InputError("A URL stands where a file should.", "Put a Redis URL after --queue.");
    }
    return flags.merge ? mergeStored(names, flags) : sweep(names, flags);
  });
addTraceFlags(command);

function shardArgument(text: string): Shard {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index === undefined || !count || index > count) throw new InvalidArgumentError("Write it as 3/8.");
  // Job arrays count from 0 or from 1. With 0 standing for n, both cover every run.
  return { index: index || count, count };
}

async function sweep([name, ...extra]: string[], flags: Flags): Promise<void> {
  if (extra.length > 0) {
    throw new InputError(
      "A sweep takes one input.",
      "Put commas, and no spaces, between the values of a list.",
    );
  }
  const { shard, threads } = flags;
  const address = flags.queue === undefined ? undefined : queueAddress(flags.queue);
  const planned = await planSweep(
    ...(await fittedGrid(await loadInput(name!, traceOptionsFrom(flags)), flags)),
  );
  const folder = flags.out ?? defaultFolder(planned.plan);
  const results = openFolder(folder, planned.plan, notice);
  if (planned.plan.traces.length > 0 && results.successes().length > 0) {
    await (await import("../studies/sweep/resume.ts")).refuseIfReadDifferently(planned, results, folder);
  }
  const share = results.runs.filter((run) => !shard || shardOf(run, shard.count) === shard.index);
  const todo = share.filter((run) => !results.hasSucceeded(run));
  const done = share.length - todo.length;
  notice(
    `${formatCount(share.length, "run")} into ${folder}${done ? `, ${formatCount(done)} already done` : ""}.`,
  );

  const file = resultsPath(folder, shard);
  // The file is written afresh, so that nothing is appended to a line that a kill cut short.
  const save = (): Promise<void> => writeResults(file, results.plan, results.outcomes(share));
  await save();
  const signal = stopSignal();
  if (todo.length > 0) {
    const outcomes = address
      ? from(
          (await import("../studies/sweep/queue/submit.ts")).runOnQueue(planned, todo, {
            address,
            file,
            signal,
            notice,
          }),
        )
      : (await import("../studies/sweep/pool.ts")).runLocally(planned, todo, threads, signal);
    await record(outcomes, todo.length, file, results);
  }

  if (signal.aborted) {
    notice("Stopped. The runs that ended are saved, and the same command resumes.");
    process.exitCode = 128 + constants.signals[signal.reason as NodeJS.Signals];
  } else if (shard) {
    await save();
    reportFailures(results, share);
    notice(`Wrote ${file}. When every shard is done: flowshed sweep --merge ${shellWord(folder)}`);
  } else await conclude(folder, results);
}

/** A sweep fits once, so the rules that go into the fit can have only one value each. Seeds are tried on that fit. */
async function fittedGrid(loaded: LoadedInput, flags: Flags): Promise<[LoadedInput, Axis[]]> {
  const axes = axesFrom(flags);
  if (!flags.fit) return [loaded, axes];
  const { isStated } = await import("../studies/diagnose/fit.ts");
  const stated = axes.filter(({ key }) => isStated(key) && key !== "seed");
  const varied = stated.find(({ values }) => values.length > 1);
  if (varied) {
    const remedy = "Write the fitted site with flowshed diagnose --out site.yaml, and sweep that file.";
    throw new InputError(`With --fit, ${varied.key} is part of the fit, so it cannot vary.`, remedy);
  }
  const settings = Object.fromEntries(stated.map(({ key, values }) => [key, values[0]]));
  const { input } = await fitIfAsked(loaded, settings, flags);
  input.notices?.forEach(notice);
  return [input, axes.filter((axis) => !stated.includes(axis))];
}

async function mergeStored(paths: string[], flags: Flags): Promise<void> {
  if (Object.keys(flags).some((key) => !["merge", "out", "threads"].includes(key))) {
    throw new InputError("--merge takes the sweep from the stored results.", "Give no option but --out.");
  }
  const { folder, results } = merge(paths, flags.out, notice);
  await conclude(folder, results);
}
