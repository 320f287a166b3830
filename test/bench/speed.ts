// Whole processes, timed side by side. Arguments: a number of rounds (default 3), and the rows to run: each by its
// name or by the part before a hyphen, or `all`. By default it runs the rows that have a target.
import { cpus } from "node:os";
import { type Command, type Measurement, printTable, race, time, timeAndPeak } from "./measure.ts";
import { Missing } from "./speed-commands.ts";
import { type Row, SECTIONS } from "./speed-rows.ts";

const words = process.argv.slice(2);
const rounds = Number(words.find((word) => /^\d+$/.test(word)) ?? 3);
const names = words.filter((word) => !/^\d+$/.test(word));

const isNamed = (row: Row, name: string): boolean => name === "all" || `${row.name}-`.startsWith(`${name}-`);
const isChosen = (row: Row): boolean =>
  names.length > 0 ? names.some((name) => isNamed(row, name)) : row.atMost !== undefined;

function canRun(row: Row): boolean {
  try {
    row.commands();
    return true;
  } catch (error) {
    if (!(error instanceof Missing)) throw error;
    console.log(`${row.name} is left out: it needs ${error.message}.`);
    return false;
  }
}

/** A command that several rows share runs once a round. */
function measure(rows: readonly Row[]): (command: Command) => Measurement {
  const commands = rows.flatMap((row) => [...(row.after ? [row.after()] : []), ...row.commands()]);
  const distinct = [...new Map(commands.map((command) => [command.join(), command])).values()];
  const timer = rows.some((row) => row.showsPeak) ? timeAndPeak : time;
  const results = race(
    distinct.map((command) => () => timer(command)),
    rows.some((row) => row.isBrief) ? 7 * rounds : rounds,
  );
  return (command) => results[distinct.findIndex((other) => other.join() === command.join())]!;
}

/** From Flowshed's JSON, or from a peer's one line. */
function meanFlow({ stdout }: Measurement): string {
  return /mean_flow=(\S+)/.exec(stdout)?.[1] ?? JSON.parse(stdout).flow.mean.toFixed(6);
}

function cellsOf(row: Row, own: Measurement, base: Measurement): Record<string, string> {
  if (row.agree && meanFlow(own) !== meanFlow(base))
    throw new Error(`${row.name}: the mean flows differ, at ${meanFlow(own)} and ${meanFlow(base)}.`);
  const times = ({ seconds, cpuSeconds }: Measurement): string =>
    `${seconds.toFixed(2)} (${cpuSeconds.toFixed(2)})`;
  return {
    Row: `\`${row.name}\``,
    Run: row.title,
    Time: times(own),
    Against: times(base),
    Ratio: `${(own.seconds / base.seconds).toFixed(2)} (${(own.cpuSeconds / base.cpuSeconds).toFixed(2)})`,
    Target: String(row.atMost ?? ""),
    "Peak memory": row.showsPeak ? `${own.megabytes} MB against ${base.megabytes}` : "",
  };
}

const everyRow = Object.values(SECTIONS).flat();
const unknown = names.find((name) => !everyRow.some((row) => isNamed(row, name)));
if (unknown)
  throw new Error(`No row is called ${unknown}. There are ${everyRow.map(({ name }) => name).join(", ")}.`);

console.log(
  `Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}. Seconds of wall time, and of CPU time in brackets.`,
);
for (const [title, section] of Object.entries(SECTIONS)) {
  const rows = section.filter(isChosen).filter(canRun);
  if (rows.length === 0) continue;
  const resultOf = measure(rows);
  const table = rows.map((row) => cellsOf(row, resultOf(row.commands()[0]), resultOf(row.commands()[1])));
  const columns = Object.keys(table[0]!).filter((column) => table.some((cells) => cells[column]));
  console.log(`\n### ${title}`);
  printTable([columns, ...table.map((cells) => columns.map((column) => cells[column]!))], 2);
}
