import { basename } from "node:path";
import { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { shellWord } from "../base/shell-word.ts";
import { loadInput } from "../inputs/load.ts";
import { diagnosisReport, documentOf } from "../render/diagnosis/document.ts";
import { outlineText } from "../render/text/outline.ts";
import { changesDemand } from "../scenario/demand.ts";
import { withSettings } from "../scenario/settings.ts";
import { diagnoseInput } from "../studies/diagnose/diagnose.ts";
import { checkOutputs, writeAll } from "./shared/outputs.ts";
import { jsonText, notice, print } from "./shared/print.ts";
import { Progress } from "./shared/progress.ts";
import { addRunFlags, choiceFrom, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom, typedTraceFlags } from "./trace-flags.ts";

interface Flags extends RunFlags {
  readonly json?: boolean;
  readonly html?: string;
  readonly out?: string;
}

const EXAMPLES = `
Here --machines, --gpus, --limit and --slots describe the system that made the record.

Examples:
  flowshed diagnose gpu-lab                        a made-up GPU cluster
  flowshed diagnose jobs.txt --machines 512 --gpus 32
  flowshed diagnose haproxy.log                    the servers, workers and queueing in a request log
  flowshed diagnose jobs.txt --html why.html --out site.yaml
  flowshed run site.yaml --machines 600            the fitted site, on a larger cluster`;

export const command = new Command("diagnose")
  .summary("say why the jobs of a record waited, and fit a model to it")
  .description("Say why the jobs of a trace or a log waited, and fit a model of the site to the record.")
  .argument("<input>", "a file, - for standard input, or a shipped name such as gpu-lab")
  .optionsGroup("Output:")
  .option("--json", "print the diagnosis as JSON")
  .option("--html <file>", "write a report with plots, as one file")
  .option("--out <file>", "write the fitted model as a scenario, to edit and run")
  .addHelpText("after", EXAMPLES)
  .action(diagnose);
addTraceFlags(addRunFlags(command, ["policy", "epsilon", "budget", "workBudget", "load", "norm"]));

async function diagnose(name: string, flags: Flags): Promise<void> {
  const { settings } = await choiceFrom(flags);
  const input = await loadInput(name, traceOptionsFrom(flags));
  if (changesDemand(withSettings(input.scenario, settings).demand))
    notice(
      "A diagnosis is of the record as it is, so the demand is left out. Try it with flowshed run or flowshed advise.",
    );
  const outputs = [flags.html, flags.out];
  checkOutputs(input.files, outputs);
  if (flags.out !== undefined && input.trace && input.files.at(-1) === "-") {
    const problem = "The scenario that --out writes must name the trace, and standard input has no name.";
    throw new InputError(problem, "Save the trace as a file first.");
  }

  const progress = new Progress(1, "runs");
  const { diagnosis, scenario } = await diagnoseInput(input, {
    settings,
    pace: (done, expected) => progress.update(done, expected),
  }).finally(() => progress.stop());

  const typed = [name, ...typedTraceFlags(process.argv)].map(shellWord).join(" ");
  await writeAll([
    [flags.html, flags.html === undefined ? "" : diagnosisReport(basename(name), diagnosis, typed)],
    [
      flags.out,
      flags.out === undefined
        ? ""
        : (await import("./fitted-file.ts")).fittedFile(scenario, input, flags.out, diagnosis),
    ],
  ]);
  // The text holds the notices itself, so that its first lines are the answer.
  if (flags.json) diagnosis.notices.forEach(notice);
  const show = outputs.includes("-") ? notice : print;
  show(flags.json ? jsonText(diagnosis) : outlineText(documentOf(diagnosis, typed).outline));
  if (flags.out !== undefined && flags.out !== "-")
    notice(`\nWrote the fitted model. Run it with: flowshed run ${shellWord(flags.out)}`);
}
