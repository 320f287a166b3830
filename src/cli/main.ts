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
  flowshed view dozen                    a guided tour of the algorithm
  flowshed run dozen --log run.jsonl     run it, and keep every event
  flowshed explain run.jsonl j8          why was job j8 dropped?
  flowshed diagnose gpu-lab              why did a made-up cluster's jobs wait?
  flowshed advise gpu-lab                what would shorten those waits?
  flowshed run retry-storm               does a service survive a spike?
  flowshed diagnose haproxy              what does a proxy's log show?

These inputs come with Flowshed, and "flowshed scenarios" lists the rest.
Put your own trace or request log in their place.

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
