import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder that is removed when the benchmark ends. */
export const scratch = mkdtempSync(join(tmpdir(), "flowshed-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export type Command = readonly string[];

export const flowshed = (...args: string[]): Command => [process.execPath, "dist/cli/main.js", ...args];

// Node reads the extra certificates that this names before it runs a line, which would flatter start-up ratios.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export interface Measurement {
  readonly seconds: number;
  /** User and system time, on all threads. */
  readonly cpuSeconds: number;
  readonly megabytes?: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** A whole process. The shell's `times` gives its CPU time, which Node does not. */
export function time(command: Command): Measurement {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync("sh", ["-c", '"$@" && times >&2', "sh", ...command], {
    encoding: "utf8",
    env,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
  const times = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpuSeconds = times.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
  return { seconds, cpuSeconds, stdout, stderr };
}

const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';

/** The same for a Node process, with its peak resident memory. */
export function timeAndPeak([node, ...args]: Command): Measurement {
  const measurement = time([node!, "--import", REPORT_PEAK, ...args]);
  const kibibytes = Number(/^peak (\d+)$/m.exec(measurement.stderr)![1]);
  return { ...measurement, megabytes: Math.round((kibibytes * 1024) / 1e6) };
}

/** A command that takes longer than this evens out its own noise, and runs once. */
const LONG_SECONDS = 12;

/** The median of each measurement. They take turns, so that a slow spell of the machine falls on all alike. */
export function race(measures: readonly (() => Measurement)[], rounds: number): Measurement[] {
  const results = measures.map((measure) => [measure()]);
  for (let round = 1; round < rounds; round++) {
    for (const [i, own] of results.entries()) if (own[0]!.seconds < LONG_SECONDS) own.push(measures[i]!());
  }
  return results.map((own) => own.sort((a, b) => a.seconds - b.seconds)[own.length >> 1]!);
}

/** As Markdown, ready for docs/performance.md. The first `textColumns` are set to the left, and the rest to the right. */
export function printTable(rows: readonly (readonly string[])[], textColumns: number): void {
  const widths = rows[0]!.map((_, i) => Math.max(3, ...rows.map((row) => row[i]!.length)));
  const rule = widths.map((width, i) => "-".repeat(width - 1) + (i < textColumns ? "-" : ":"));
  const pad = (cell: string, i: number): string =>
    i < textColumns ? cell.padEnd(widths[i]!) : cell.padStart(widths[i]!);
  console.log(
    `\n${[rows[0]!, rule, ...rows.slice(1)].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n")}`,
  );
}
