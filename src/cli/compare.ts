import { accessSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { BUILT_IN_POLICIES, ONE_MACHINE_POLICIES } from "../../machines/policies.ts";
import { loadInput } from "../inputs/load.ts";
import { explainFileError } from "../io/file-errors.ts";
import { guardOutputs, writeOutput } from "../io/output-file.ts";
import { comparisonReport } from "../render/html/comparison.ts";
import { comparisonCsv, comparisonText } from "../render/text/comparison.ts";
import { allBounds } from "../studies/bounds/linear-program.ts";
import { comparePolicies } from "../studies/compare/compare.ts";
import { jsonText, notice, print } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { addRunFlags, choiceFrom, numberArgument, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

interface Flags extends RunFlags {
  readonly policies?: readonly string[];
  readonly rejecting?: number;
  readonly lp?: boolean;
  readonly json?: boolean;
  readonly csv?: string;
  readonly html?: string;
}

const EXAMPLES = `
Examples:
  flowshed compare storm                           every built-in policy on a shipped scenario
  flowshed compare jobs.csv --load 0.9 --policies least-work,b:serve=densest,./mine.mjs
  flowshed compare jobs.csv --machines 8 --policies b,shed-largest,least-work:cap=10 --rejecting 0.05
  flowshed compare dozen --lp --html report.html`;

export const command = new Command("compare")
  .summary("run several policies on the same jobs, and hold them to a lower bound")
  .description("Run several policies on the same jobs, and hold them to a lower bound on the best schedule.")
  .argument("<input>", "a file, - for standard input, or the name of a shipped scenario")
  .option(
    "--policies <name,...>",
    `any of ${BUILT_IN_POLICIES.join(", ")} (default all), or modules of your own; keys may follow, as in least-work:cap=10`,
    policyList,
  )
  .addOption(
    new Option("--rejecting <share>", "tune each rejecting policy until it rejects this share of the weight")
      .argParser(numberArgument)
      .conflicts(["epsilon", "budget"]),
  )
  .option("--lp", "also bound the best schedule by a linear program; for small inputs")
  .optionsGroup("Output:")
  .option("--json", "print the comparison as JSON")
  .option("--csv <file>", "write the table as CSV; - is standard output")
  .option("--html <file>", "write a report with plots, as one file")
  .addHelpText("after", EXAMPLES)
  .action(compare);
addTraceFlags(addRunFlags(command, ["policy"]));

function policyList(text: string, earlier: readonly string[] = []): string[] {
  const specs = text.split(",").map((spec) => spec.trim());
  if (specs.includes("")) throw new InvalidArgumentError("Write names with commas between: a,b,least-work.");
  return [...earlier, ...specs];
}

async function compare(name: string, flags: Flags): Promise<void> {
  const { settings } = await choiceFrom(flags);
  const specs = flags.policies ?? ONE_MACHINE_POLICIES;
  const contenders = await Promise.all(
    specs.map(async (spec) => ({ spec, ...(await choiceFrom({ policy: spec })) })),
  );
  const input = await loadInput(name, traceOptionsFrom(flags));
  const modules = contenders.flatMap(({ policyFile }) => policyFile ?? []);
  const outputs = [flags.csv, flags.html];
  guardOutputs([...input.files, ...modules], outputs);
  outputs.forEach(checkFolder);

  const progress = new Progress(contenders.length, "policies");
  const comparison = await comparePolicies(input, contenders, {
    settings,
    rejecting: flags.rejecting,
    bounds: flags.lp ? allBounds : undefined,
    notice,
    pace: (finished) => progress.update(finished),
  }).finally(() => progress.stop());

  await writeAll([
    [flags.csv, comparisonCsv(comparison)],
    [flags.html, comparisonReport(basename(name), comparison)],
  ]);
  const show = outputs.includes("-") ? notice : print;
  show(flags.json ? jsonText(comparison) : comparisonText(comparison));
}

/** Finds a mistyped folder before the runs, not after. */
function checkFolder(path: string | undefined): void {
  try {
    if (path !== undefined) accessSync(dirname(path));
  } catch (error) {
    throw explainFileError(error, path!);
  }
}

/** Each file waits for the rest to be written before it takes an older one's place. */
async function writeAll([first, ...rest]: readonly [
  path: string | undefined,
  text: string,
][]): Promise<void> {
  if (!first) return;
  const [path, text] = first;
  if (path === undefined) return writeAll(rest);
  await writeOutput(path, async (file) => {
    file.write(text);
    await file.close();
    await writeAll(rest);
  });
}
