import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Command } from "commander";
import { loadInput } from "../inputs/load.ts";
import { causeInWords } from "../render/advice/cause.ts";
import { adviceOutline } from "../render/advice/outline.ts";
import { adviceReport } from "../render/html/advice.ts";
import type { Outline } from "../render/outline.ts";
import { outlineText } from "../render/text/outline.ts";
import { adviseOn } from "../studies/advise/advise.ts";
import { withThreads } from "../studies/trials/pool.ts";
import { threadsOption } from "./queue-flags.ts";
import { checkOutputs, writeAll } from "./shared/outputs.ts";
import { jsonText, notice, print } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { addRunFlags, choiceFrom, numberArgument, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom, typedTraceFlags } from "./trace-flags.ts";

interface Flags extends Omit<RunFlags, "budget" | "workBudget"> {
  readonly target?: string;
  readonly budget?: readonly number[];
  readonly workBudget?: readonly number[];
  readonly price?: number;
  readonly threads: number;
  readonly json?: boolean;
  readonly html?: string;
}

const EXAMPLES = `
Examples:
  flowshed advise campus                           a made-up month of a small cluster
  flowshed advise jobs.txt --machines 512          your own, if it does not state its size
  flowshed advise campus --target wait.p99=4h      how many processors would that take?
  flowshed advise haproxy.log --clients timeout=2s:retries=2
  flowshed advise campus --price 0.04 --html advice.html`;

/** The decision fits the first screen of a terminal of this width. */
const WIDTH = 80;

const shares = (text: string): number[] => text.split(",").map(numberArgument);

export const command = new Command("advise")
  .summary("rank the changes that would shorten the waits, and say how sure that is")
  .description(
    "Say why jobs wait, try each change that might help on the same jobs, and say who would gain and who would pay.",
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
  .option(
    "--price <cost>",
    "what a processor-hour costs elsewhere, to price the work that is shed",
    numberArgument,
  )
  .option(
    "--policy <name>",
    "today's scheduler or balancer, such as conservative or round-robin (default: one that fits the input)",
  )
  .addOption(threadsOption())
  .optionsGroup("Output:")
  .option("--json", "print the advice as JSON")
  .option("--html <file>", "write a report with plots, as one file")
  .addHelpText("after", EXAMPLES)
  .action(advise);
addTraceFlags(addRunFlags(command, ["policy", "epsilon", "budget", "workBudget"]));

async function advise(name: string, flags: Flags): Promise<void> {
  const { policy: spec, budget: budgets, workBudget: workBudgets, ...shared } = flags;
  const { settings } = await choiceFrom(shared);
  const { makePolicy, policyFile } = await choiceFrom({ policy: spec });
  const input = await loadInput(name, traceOptionsFrom(flags));
  checkOutputs([...input.files, ...(policyFile ? [policyFile] : [])], [flags.html]);

  const show = flags.html === "-" ? notice : print;
  const showText = (outline: Outline): void => show(outlineText(outline, WIDTH));
  const progress = new Progress(1, "runs");
  const advice = await withThreads(input, { most: flags.threads, notice }, (threads) =>
    adviseOn(input, {
      settings,
      policy: spec === undefined ? undefined : { spec, makePolicy },
      budgets,
      workBudgets,
      target: flags.target,
      price: flags.price,
      inputArgs: [name, ...typedTraceFlags(process.argv)],
      threads,
      onCause(cause) {
        if (!flags.json) showText({ subject: causeInWords(cause), verdict: [], sections: [], caveats: [] });
      },
      async pace(done, expected) {
        // Threads are handed their next runs only when this one turns its event loop.
        await setImmediate();
        await progress.update(done, expected);
      },
    }),
  ).finally(() => progress.stop());

  await writeAll([[flags.html, flags.html === undefined ? "" : adviceReport(basename(name), advice)]]);
  if (flags.json) {
    advice.notices.forEach(notice);
    show(jsonText(advice));
    return;
  }
  // The text holds the notices itself, so that its first lines are the answer.
  const outline = adviceOutline(advice);
  if (advice.cause) show("");
  showText(advice.cause ? { ...outline, subject: "" } : outline);
}
