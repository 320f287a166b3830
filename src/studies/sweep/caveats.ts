import { WORDINGS } from "../../analysis/wording/models.ts";
import { formatCount } from "../../base/format.ts";
import { groupBy } from "../../base/group-by.ts";
import { describeRow, type Grid, label, seedCount, valuesAt } from "./grid.ts";
import type { Results } from "./results.ts";
import { lacks, modelOfSuccess, type Success } from "./run-result.ts";

const MOST_ROWS_NAMED = 8;

/** The caveats on the results. One that concerns only some of the rows names them. */
export function caveatsOf(results: Results): string[] {
  const { grid } = results.plan;
  const successes = results.successes();
  const runsByNote = new Map<string, number[]>();
  for (const success of successes) {
    for (const note of new Set([...ageOf(success), ...success.notes])) {
      if (!runsByNote.has(note)) runsByNote.set(note, []);
      runsByNote.get(note)!.push(success.run);
    }
  }
  const about = (runs: readonly number[], note: string): string[] => {
    if (runs.length === 0) return [];
    return [runs.length === successes.length ? note : `${nameRuns(grid, runs)}: ${note}`];
  };
  const models = [...new Set(results.models())];
  const mixedModels = (models.length > 1 ? models : []).flatMap((model) => {
    const note = WORDINGS[model].mixedSweepNote;
    const runs = successes.filter((success) => modelOfSuccess(success) === model).map(({ run }) => run);
    return note ? about(runs, note) : [];
  });

  return [
    ...(results.hasClients ? [FAILED_REQUESTS] : []),
    ...(successes.some(({ figures }) => figures["jobs.rejected"] && !figures["requests.count"])
      ? [SURVIVORS]
      : []),
    ...mixedModels,
    ...about(unmovedBySeed(grid, successes), SAME_FOR_EVERY_SEED),
    ...[...runsByNote].flatMap(([note, runs]) => about(runs, note)),
  ];
}

const SURVIVORS =
  "Flow, wait and slowdown leave out rejected jobs, so a row that rejects can look faster although no job ends " +
  "sooner. Read them with the rejected work, or use flowshed compare, which measures the same jobs.";

const FAILED_REQUESTS =
  "Latency leaves out the requests that failed, so read it after the share that succeeded. Figures about jobs count " +
  "every attempt.";

const SAME_FOR_EVERY_SEED = "Every seed gave the same figures, so there is no interval to show.";

function ageOf(success: Success): string[] {
  if (!lacks(success, "rejected.wasted.workShare")) return [];
  return [
    "An earlier Flowshed stored these runs without wait, slowdown or wasted work. To get those, sweep into a new folder.",
  ];
}

/** The runs of those rows in which several seeds all gave the same figures. */
function unmovedBySeed(grid: Grid, successes: readonly Success[]): number[] {
  const rows = groupBy(successes, ({ run }) => rowOf(grid, run));
  const isLike = (first: Success) => (other: Success) =>
    Object.entries(first.figures).every(([name, value]) => other.figures[name] === value);
  const unmoved = [...rows.values()].filter((row) => row.length > 1 && row.every(isLike(row[0]!)));
  return unmoved.flat().map(({ run }) => run);
}

const rowOf = (grid: Grid, run: number): number => Math.floor(run / seedCount(grid));

/** Names some rows by what they have in common, as in `policy=a,b load=0.9`, or failing that, row by row. */
function nameRuns(grid: Grid, runs: readonly number[]): string {
  const inCommon = commonValues(grid, runs);
  if (inCommon) return inCommon;
  const seeds = seedCount(grid);
  const rows = [...new Set(runs.map((run) => rowOf(grid, run)))];
  const named = rows.slice(0, MOST_ROWS_NAMED).map((row) => describeRow(grid, valuesAt(grid, row * seeds)));
  if (rows.length > named.length) named.push(`and ${formatCount(rows.length - named.length, "more row")}`);
  const names = commonValues(grid.slice(0, -1), rows) ?? named.join("; ");
  return runs.length < rows.length * seeds ? `${names || "every row"} (some seeds)` : names;
}

/** The keys that tell some places of a grid from the rest, if the places are every combination of their values. */
function commonValues(grid: Grid, places: readonly number[]): string | undefined {
  const taken = grid.map(() => new Set<string>());
  for (const place of places) valuesAt(grid, place).forEach((value, i) => void taken[i]!.add(label(value)));
  if (taken.reduce((count, { size }) => count * size, 1) !== places.length) return undefined;
  return grid
    .flatMap(({ key, values }, i) =>
      taken[i]!.size < values.length ? `${key}=${[...taken[i]!].join(",")}` : [],
    )
    .join(" ");
}
