import { basename } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { BUILT_IN_POLICIES } from "../../machines/policies.ts";
import { loadInput } from "../inputs/load.ts";
import { comparisonReport } from "../render/html/comparison.ts";
import { comparisonCsv, comparisonText } from "../render/text/comparison.ts";
import type { Input } from "../scenario/prepare.ts";
import type { Settings } from "../scenario/settings.ts";
import { allBounds } from "../studies/bounds/linear-program.ts";
import { defaultPolicies } from "../studies/compare/candidates.ts";
import { comparePolicies } from "../studies/compare/compare.ts";
import { withThreads } from "../studies/trials/pool.ts";
import { commandLine, mismatchOf } from "./proper-command.ts";
import { threadsOption } from "./queue-flags.ts";
import { type FitFlags, fitIfAsked, fitOption } from "./shared/fit-flag.ts";
import { checkOutputs, writeAll } from "./shared/outputs.ts";
import { jsonText, notice, print } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { addRunFlags, choiceFrom, numberArgument, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

interface Flags extends RunFlags, FitFlags {
  readonly policies?: readonly string[];
  readonly rejecting?: number;
  readonly rejectingWork?: number;
  readonly threads: number;
  readonly lp?: boolean;
  readonly json?: boolean;
  readonly csv?: string;
  readonly html?: string;
}

const EXAMPLES = `
Examples:
  flowshed compare storm                           the built-in policies on a shipped scenario
  flowshed compare cluster.swf --policies recorded,fcfs,easy,conservative
  flowshed compare cluster.swf --policies easy,easy:shed=priced,easy:shed=largest --rejecting-work 0.1
  flowshed compare jobs.csv --load 0.9 --policies least-work,b:serve=densest,./mine.mjs
  flowshed compare jobs.csv --machines 8 --policies b,shed-largest,least-work:cap=10 --rejecting 0.05
  flowshed compare dozen --lp --html report.html`;

export const command = new Command("compare")
  .summary("run several policies on the same jobs")
  .description("Run several policies, and set them side by side over the jobs that all of them completed.")
  .argument("<input>", "a file, - for standard input, or the name of a shipped scenario")
  .option(
    "--policies <name,...>",
    `any of ${BUILT_IN_POLICIES.join(", ")} or modules of your own; keys may follow, as in least-work:cap=10 (default: all that suit the input's own kind of cluster)`,
    policyList,
  )
  .addOption(
    new Option("--rejecting <share>", "tune each rejecting policy until it rejects this share of the weight")
      .argParser(numberArgument)
      .conflicts(["epsilon", "budget"]),
  )
  .addOption(
    new Option("--rejecting-work <share>", "the same, for this share of the work")
      .argParser(numberArgument)
      .conflicts(["rejecting", "epsilon", "budget", "workBudget"]),
  )
  .addOption(threadsOption())
  .option("--lp", "also bound the best schedule by a linear program; for small inputs")
  .optionsGroup("Output:")
  .option("--json", "print the comparison as JSON")
  .option("--csv <file>", "write the table as CSV; - is standard output")
  .option("--html <file>", "write a report with plots, as one file")
  .addHelpText("after", EXAMPLES)
  .action(compare);
addTraceFlags(addRunFlags(command, ["policy"]).addOption(fitOption()));

function policyList(text: string, earlier: readonly string[] = []): string[] {
  const specs = text.split(",").map((spec) => spec.trim());
  if (specs.includes("")) throw new InvalidArgumentError("Write names with commas between: a,b,least-work.");
  return [...earlier, ...specs];
}

async function compare(name: string, flags: Flags): Promise<void> {
  const { settings: given } = await choiceFrom(flags);
  const named = await Promise.all(
    (flags.policies ?? []).map(async (spec) => ({ spec, ...(await choiceFrom({ policy: spec })) })),
  );
  const loaded = await loadInput(name, traceOptionsFrom(flags));
  const outputs = [flags.csv, flags.html];
  checkOutputs([...loaded.files, ...named.flatMap(({ policyFile }) => policyFile ?? [])], outputs);
  if (!flags.policies && !flags.fit) noticeBetterLineup(loaded, given);
  const { input, settings } = await fitIfAsked(loaded, given, flags);
  const policySpecs = flags.policies ? named : defaultPolicies(input, settings).map((spec) => ({ spec }));

  const progress = new Progress(policySpecs.length, "policies");
  const comparison = await withThreads(input, { most: flags.threads, notice }, (threads) =>
    comparePolicies(input, policySpecs, {
      settings,
      rejecting: flags.rejecting,
      rejectingWork: flags.rejectingWork,
      bounds: flags.lp ? allBounds : undefined,
      threads,
      notice,
      pace: (finished) => progress.update(finished),
    }),
  ).finally(() => progress.stop());

  await writeAll([
    [flags.csv, comparisonCsv(comparison)],
    [flags.html, comparisonReport(basename(name), comparison)],
  ]);
  const show = outputs.includes("-") ? notice : print;
  show(flags.json ? jsonText(comparison) : comparisonText(comparison));
}

function noticeBetterLineup(input: Input, given: Settings): void {
  const mismatch = mismatchOf(input, given);
  if (!mismatch || !defaultPolicies(input, given).includes("a")) return;
  const { policy, ...size } = mismatch.lacking;
  const policies = defaultPolicies(input, { ...given, ...size, policy }).join(",");
  const command = commandLine(process.argv.slice(2), size, "--policies", policies);
  notice(`The default policies do not model a ${mismatch.noun}. These do: ${command}`);
}
