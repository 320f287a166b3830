import { Command } from "commander";
import { formatCount } from "../base/format.ts";
import { printable } from "../base/printable.ts";
import { shortened } from "../base/shorten.ts";
import { loadPolicy } from "../inputs/load.ts";
import { openLog } from "../log/open.ts";
import { type Check, verifyLog } from "../replay/verify.ts";
import { print, printJson } from "./shared/print.ts";

const EXAMPLES = `
Examples:
  flowshed verify run.jsonl
  flowshed verify run.jsonl --policy ./mine.mjs    the log of a custom policy`;

export const command = new Command("verify")
  .summary("check that a log is whole, lawful and repeatable")
  .description("Check a log's checksum and invariants, and simulate it again. Exits with 1 if a check fails.")
  .argument("<log>", "a log, or - for standard input")
  .option("--policy <file>", "the module of the custom policy that the run used")
  .option("--json", "print the verdict as JSON")
  .addHelpText("after", EXAMPLES)
  .action(verify);

async function verify(path: string, flags: { policy?: string; json?: boolean }): Promise<void> {
  const makePolicy = flags.policy === undefined ? undefined : await loadPolicy(flags.policy);
  const verdict = await verifyLog(await openLog(path), makePolicy?.());
  if (!verdict.ok) process.exitCode = 1;
  if (flags.json) return printJson(verdict);

  const checks = {
    Integrity: verdict.integrity,
    Invariants: verdict.invariants,
    Simulation: verdict.simulation,
  };
  const firstFault = Math.min(...Object.values(checks).map(({ line }) => line ?? Infinity));
  const headline = verdict.ok
    ? `${path} is sound: ${formatCount(verdict.events, "event")}.`
    : `${path} fails, first at line ${firstFault}.`;
  const lines = Object.entries(checks).flatMap(([name, check]) => describe(name, check));
  print([headline, ...lines].map(printable).join("\n"));
}

function describe(name: string, { status, message, line, found, expected }: Check): string[] {
  const lines = [
    `  ${name.padEnd(11)} ${status.padEnd(8)} ${line === undefined ? "" : `Line ${line}: `}${message}`,
  ];
  if (found !== undefined) lines.push(`    found     ${shortened(found, 400)}`);
  if (expected !== undefined) lines.push(`    expected  ${shortened(expected, 400)}`);
  return lines;
}
