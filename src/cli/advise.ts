import { basename } from "node:path";
import { Command } from "commander";
import { loadInput } from "../inputs/load.ts";
import { adviceOutline } from "../render/advice/outline.ts";
import { adviceReport } from "../render/html/advice.ts";
import { outlineText } from "../render/text/outline.ts";
import { adviseOn } from "../studies/advise/advise.ts";
import { withThreads } from "../studies/trials/pool.ts";
import { threadsOption } from "./queue-flags.ts";
import { checkOutputs, writeAll } from "./shared/outputs.ts";
import { jsonText, notice, print } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { addRunFlags, choiceFrom, numberArgument, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

interface Flags extends Omit<RunFlags, "budget" | "workBudget"> {
  readonly target?: string;
  readonly budget?: readonly number[];
  readonly workBudget?: readonly number[];
  readonly threads: number;
  readonly json?: boolean;
  readonly html?: string;
}

const EXAMPLES = `
Examples:
  flowshed advise campus                           a made-up month of a small cluster
  flowshed advise jobs.txt --machines 512          your own, if it does not state its size
  flowshed advise campus --target wait.p99=4h      how many processors would that take?
  flowshed advise campus --budget 0.03 --work-budget 0.05 --html advice.html`;

const shares = (text: string): number[] => text.split(",").map(numberArgument);

export const command = new Command("advise")
  .summary("say what shedding jobs would buy, against adding machines")
  .description(
    "Say what shedding a few jobs would buy the others, how many more machines would buy the same, and who would pay.",
  )
  .argument("<input>", "a file, - for standard input, or a shipped name such as campus")
  .option(
    "--target <figure=limit>",
    "find the machines that meet a limit on wait, flow or slowdown, as in wait.p99=4h",
  )
  .option(
    "--budget <share,...>",
    "the shares of the jobs that may be shed (default 0.01,0.02,0.05,0.1)",
    shares,
  )
  .option(
    "--work-budget <share,...>",
    "the shares of the work: one, or one for each budget (default twice each)",
    shares,
  )
  .option("--policy <name>", "the model, such as conservative or greedy (default: one that fits the input)")
  .addOption(threadsOption())
  .optionsGroup("Output:")
  .option("--json", "print the advice as JSON")
  .option("--html <file>", "write a report with the trade-off curve, as one file")
  .addHelpText("after", EXAMPLES)
  .action(advise);
addTraceFlags(addRunFlags(command, ["policy", "epsilon", "budget", "workBudget"]));

async function advise(name: string, flags: Flags): Promise<void> {
  const { policy: spec, budget: budgets, workBudget: workBudgets, ...shared } = flags;
  const { settings } = await choiceFrom(shared);
  const { makePolicy, policyFile } = await choiceFrom({ policy: spec });
  const input = await loadInput(name, traceOptionsFrom(flags));
  checkOutputs([...input.files, ...(policyFile ? [policyFile] : [])], [flags.html]);

  const progress = new Progress(1, "runs");
  const advice = await withThreads(input, { most: flags.threads, notice }, (threads) =>
    adviseOn(input, {
      settings,
      policy: spec === undefined ? undefined : { spec, makePolicy },
      budgets,
      workBudgets,
      target: flags.target,
      threads,
      notice,
      pace: (done, expected) => progress.update(done, expected),
    }),
  ).finally(() => progress.stop());

  await writeAll([[flags.html, adviceReport(basename(name), advice)]]);
  const show = flags.html === "-" ? notice : print;
  show(flags.json ? jsonText(advice) : outlineText(adviceOutline(advice)));
}
