#!/usr/bin/env node
import { type Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { InputError } from "../base/errors.ts";
import { errorCode, explainFileError } from "../io/file-errors.ts";
import { RedactingCommand } from "./redacting-command.ts";
import { printError } from "./shared/print.ts";

/** Each loads only when it is named, so that none pays for another's imports at start-up. */
const COMMANDS: Readonly<Record<string, () => Promise<{ command: Command }>>> = {
  diagnose: () => import("./diagnose.ts"),
  advise: () => import("./advise.ts"),
  run: () => import("./run.ts"),
  view: () => import("./view.ts"),
  compare: () => import("./compare.ts"),
  inspect: () => import("./inspect.ts"),
  scenarios: () => import("./scenarios.ts"),
  replay: () => import("./replay.ts"),
  explain: () => import("./explain.ts"),
  verify: () => import("./verify.ts"),
  diff: () => import("./diff.ts"),
  shrink: () => import("./shrink.ts"),
  export: () => import("./export.ts"),
  sweep: () => import("./sweep.ts"),
  worker: () => import("./worker.ts"),
  chart: () => import("./chart.ts"),
};

const EXAMPLES = `
Examples:
  flowshed diagnose gpu-lab                 why did the jobs of a made-up trace wait?
  flowshed advise campus                    what would help, on a made-up trace?
  flowshed run storm                        a shipped scenario
  flowshed view storm                       the same, in the browser
  flowshed run jobs.csv --load 0.9 --log run.jsonl
  flowshed explain run.jsonl 4711           why was job 4711 dropped?
  flowshed compare jobs.csv --machines 8 --policies a,b,least-work

Exit status: 0 for success, 1 when a check fails, 2 for bad input.`;

async function main(): Promise<void> {
  const program = new RedactingCommand("flowshed")
    .description(`${manifest.description}.`)
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Add --help for the options and some examples.")
    .exitOverride();
  const name = process.argv[2] ?? "";
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]!] : Object.values(COMMANDS)) {
    program.addCommand((await load()).command.copyInheritedSettings(program));
  }
  if (name === "") program.outputHelp();
  else await program.parseAsync();
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError) {
    printError(error);
    process.exitCode = 2;
  } else throw error;
}

process.stdout.on("error", (error) => {
  // A reader such as `head` has stopped reading. The command goes on, since it may have files to finish or a check to fail.
  if (errorCode(error) === "EPIPE") return;
  fail(explainFileError(error, "standard output"));
  process.exit();
});
process.stderr.on("error", () => {});

main().catch(fail);
