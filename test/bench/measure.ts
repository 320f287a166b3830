import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder that is removed when the benchmark ends. */
export const scratch = mkdtempSync(join(tmpdir(), "flowshed-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export const flowshed = (...args: string[]): string[] => [process.execPath, "dist/cli/main.js", ...args];

// Node reads the extra certificates that this names before it runs a line, which would flatter start-up ratios.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export interface Measurement {
  readonly seconds: number;
  readonly stdout: string;
}

/** The wall time of a whole process. */
export function time([program, ...args]: readonly string[]): Measurement & { stderr: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program!, args, { encoding: "utf8", env });
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** The same for a Node process, with its peak resident memory. */
export function timeAndPeak([node, ...args]: readonly string[]): Measurement & { megabytes: number } {
  const { stderr, ...measurement } = time([node!, "--import", REPORT_PEAK, ...args]);
  return {
    ...measurement,
    megabytes: Math.round((Number(stderr.trimEnd().split("\n").at(-1)) * 1024) / 1e6),
  };
}

/** The median of each command. They take turns, so that a slow spell of the machine falls on all alike. */
export function race<Name extends string, Result extends Measurement>(
  commands: Readonly<Record<Name, readonly string[]>>,
  rounds: number,
  measure: (command: readonly string[]) => Result,
): Record<Name, Result> {
  const entries = Object.entries<readonly string[]>(commands);
  const results = Array.from({ length: rounds }, () => entries.map(([, command]) => measure(command)));
  const median = (i: number): Result =>
    results.map((round) => round[i]!).sort((a, b) => a.seconds - b.seconds)[rounds >> 1]!;
  return Object.fromEntries(entries.map(([name], i) => [name, median(i)])) as Record<Name, Result>;
}
