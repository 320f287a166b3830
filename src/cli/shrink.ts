import { Command } from "commander";
import { PHASE_ENDINGS, REJECTION_REASONS } from "../../machines/events.ts";
import type { TimeUnit } from "../../machines/setup.ts";
import { INVARIANTS } from "../analysis/invariants/invariant.ts";
import { InputError } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { readLength } from "../base/typed-time.ts";
import { loadInput } from "../inputs/load.ts";
import { guardOutputs, writeOutput } from "../io/output-file.ts";
import { prepare } from "../scenario/prepare.ts";
import { scenarioYaml } from "../scenario/write.ts";
import { describeGoal, type Goal } from "../studies/shrink/goal.ts";
import { DEFAULT_EFFORT, type Shrunk, shrinkRun } from "../studies/shrink/shrink.ts";
import { wholeFrom } from "./shared/arguments.ts";
import { notice } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { addRunFlags, choiceFrom, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

interface Flags extends RunFlags {
  readonly reason?: string;
  readonly ending?: string;
  readonly flowAbove?: string;
  readonly waitAbove?: string;
  readonly invariant?: string;
  readonly effort?: number;
  readonly output?: string;
}

const EXAMPLES = `
Examples:
  flowshed shrink run.jsonl --reason shelved -o shelved.yaml
  flowshed shrink storm --ending too-many-rejections
  flowshed shrink trace.swf --machines 2 --policy b --flow-above 86400
  flowshed shrink trace.swf --policy easy --wait-above 2d`;

export const command = new Command("shrink")
  .summary("reduce a workload to a small scenario that still shows something")
  .description("Reduce a scenario, a trace or a log to a minimal scenario that still shows a chosen thing.")
  .argument("<input>", "a file, - for standard input, or the name of a shipped scenario")
  .option("-o, --output <file>", "write the scenario here, not to standard output")
  .option(
    "--effort <events>",
    `give up after simulating so many events (default ${DEFAULT_EFFORT})`,
    wholeFrom(1),
  )
  .optionsGroup("What it must show (one of these):")
  .option("--reason <name>", `a rejection: ${REJECTION_REASONS.join(", ")}`)
  .option("--ending <name>", `a phase ending: ${PHASE_ENDINGS.join(", ")}`)
  .option("--flow-above <time>", "a job that completes with a longer flow than this, such as 90 or 4h")
  .option("--wait-above <time>", "a job that completes after a longer wait than this")
  .option("--invariant <name>", `a broken invariant: any, ${Object.keys(INVARIANTS).join(", ")}`)
  .addHelpText("after", EXAMPLES)
  .action(shrink);
addTraceFlags(addRunFlags(command));

async function shrink(name: string, flags: Flags): Promise<void> {
  const { effort = DEFAULT_EFFORT, output = "-" } = flags;
  const goalIn = goalFrom(flags);
  const { settings, policyFile, makePolicy } = await choiceFrom(flags);
  const input = await loadInput(name, traceOptionsFrom(flags));
  guardOutputs(policyFile ? [...input.files, policyFile] : input.files, [output]);
  const run = prepare(input, settings, makePolicy?.());
  const goal = goalIn(run.setup.unit);
  const wanted = describeGoal(goal);
  run.notices.forEach(notice);

  const progress = new Progress(effort, "events");
  const onProgress = (spent: number): Promise<void> => progress.update(spent);
  const shrunk = await shrinkRun(run, goal, { effort, makePolicy, onProgress }).finally(() =>
    progress.stop(),
  );
  await writeOutput(output, (file) => file.write(yamlOf(shrunk, wanted, policyFile !== undefined)));
  const left = formatCount(shrunk.scenario.workload.jobs!.length);
  notice(
    `The run first shows ${wanted} after ${formatCount(shrunk.jobsAtFirst, "job")}. The case has ${left}.`,
  );
  if (!shrunk.minimal) notice("The search stopped early. Raise --effort, or shrink the case again.");
}

/** A length of time can be read only once the input has given its unit. */
function goalFrom({
  reason,
  ending,
  flowAbove,
  waitAbove,
  invariant,
}: Flags): (unit: TimeUnit | undefined) => Goal {
  const given = Object.entries({ reason, ending, flowAbove, waitAbove, invariant }).filter(
    ([, value]) => value !== undefined,
  );
  if (given.length === 1) {
    const [key, text] = given[0]!;
    return (unit) => ({ [key]: key.endsWith("Above") ? readLength(text!, unit) : text }) as Goal;
  }
  throw new InputError(
    "shrink needs one thing for the case to show.",
    "Give one of --reason, --ending, --flow-above, --wait-above and --invariant.",
  );
}

function yamlOf({ scenario, minimal }: Shrunk, wanted: string, isCustom: boolean): string {
  const comments = [`Shows ${wanted}.`];
  if (minimal) comments.push("Without any one of its jobs, machines or outages, it does not.");
  if (isCustom) comments.push("Pass the policy's file with --policy.");
  return scenarioYaml(scenario, comments);
}
