import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { writeOutput } from "../io/output-file.ts";
import { reportHtml } from "../render/sweep/report.ts";
import { meansCsv, runsCsv } from "../render/sweep/tables.ts";
import { describeRun } from "../studies/sweep/grid.ts";
import { difference, idOf, type Plan } from "../studies/sweep/plan.ts";
import { Results } from "../studies/sweep/results.ts";
import { readPlan, readResults, touching, writeResults } from "../studies/sweep/results-file.ts";

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

const RESULTS_NAME = /^(results|shard-\d+-of-\d+)\.jsonl$/;

/** The files that are made from the results, once every run has ended. */
const DERIVED_FILES = { "runs.csv": runsCsv, "means.csv": meansCsv, "report.html": reportHtml };

/** Runs are dealt out in turn, so that each shard gets its share of the costly points. */
export function shardOf(run: number, count: number): number {
  return (run % count) + 1;
}

export function resultsPath(folder: string, shard?: Shard): string {
  return join(folder, shard ? `shard-${shard.index}-of-${shard.count}.jsonl` : "results.jsonl");
}

/** The results files in a folder. A file stands for itself. */
function resultsFiles(path: string): string[] {
  return touching(path, () => {
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => RESULTS_NAME.test(name));
    return names.sort().map((name) => join(path, name));
  });
}

/** The id in a folder's name covers the release too, so a folder that another release began is found by its plan. */
export function defaultFolder(plan: Plan): string {
  const own = `sweep-${idOf(plan)}`;
  if (existsSync(own)) return own;
  const folders = touching(".", () => readdirSync(".")).filter((name) => /^sweep-[0-9a-f]{8}$/.test(name));
  return folders.sort().find((folder) => isFolderOf(folder, plan)) ?? own;
}

function isFolderOf(folder: string, plan: Plan): boolean {
  try {
    const [file] = resultsFiles(folder);
    return file !== undefined && !difference(readPlan(file), plan);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Reads the files' results, and refuses any file of another sweep. The plan stays as the first file has it. */
function gather(wanted: Plan, files: readonly string[], notice: (text: string) => void): Results {
  let results: Results | undefined;
  for (const file of files) {
    const { plan, outcomes, damagedLines } = readResults(file);
    const differing = difference(plan, wanted);
    if (differing) {
      const problem = `These are the results of another sweep: the ${differing} is different.`;
      throw new InputError(problem, "Give each sweep a folder of its own, with --out.", { file });
    }
    results ??= new Results(plan);
    if (plan.traces.length > 0 && plan.flowshed !== results.plan.flowshed) {
      notice(
        `${file} is from Flowshed ${plan.flowshed}, and other results are from ${results.plan.flowshed}, ` +
          "which may have read the trace differently.",
      );
    }
    if (damagedLines.length > 0) {
      const lines = formatCount(damagedLines.length, "damaged line");
      notice(`${file}, line ${damagedLines[0]}: leaving out ${lines}.`);
    }
    for (const outcome of outcomes) results.add(outcome);
  }
  return results ?? new Results(wanted);
}

/** Makes a sweep's folder, or takes up what an earlier attempt left in it. */
export function openFolder(
  folder: string,
  plan: Plan,
  notice: (text: string) => void,
  elsewhere: readonly string[] = [],
): Results {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError("This is a file, and a sweep writes several.", "Name a folder.", { file: folder });
  }
  const foreign = Object.keys(DERIVED_FILES).find((name) => existsSync(join(folder, name)));
  if (foreign && !existsSync(resultsPath(folder))) {
    const problem = "A sweep would overwrite this file, and no results.jsonl shows that it made it.";
    throw new InputError(problem, "Choose another folder with --out.", { file: join(folder, foreign) });
  }
  const results = gather(
    plan,
    [...new Set([...elsewhere, ...(existsSync(folder) ? resultsFiles(folder) : [])])],
    notice,
  );
  touching(folder, () => mkdirSync(folder, { recursive: true }));
  return results;
}

/** The results in some folders and files, which must hold every run of one sweep. */
export function merge(
  paths: readonly string[],
  out: string | undefined,
  notice: (text: string) => void,
): { folder: string; results: Results } {
  const files = paths.flatMap(resultsFiles);
  if (files[0] === undefined) {
    throw new InputError("There are no results here.", "Name a sweep's folder.", { file: paths[0] });
  }
  const folder = out ?? dirname(files[0]);
  const results = openFolder(folder, readResults(files[0]).plan, notice, files);
  const missing = results.missing();
  if (missing[0] === undefined) return { folder, results };

  const count = Number(/-of-(\d+)\.jsonl$/.exec(files.at(-1)!)?.[1] ?? 0);
  const shards = [...new Set(missing.map((run) => shardOf(run, count)))].sort((a, b) => a - b);
  throw new InputError(
    `The results lack ${formatCount(missing.length, "run")}. ${describeRun(results.plan.grid, missing[0])} is the first.`,
    count > 0
      ? `Finish these shards of ${count}: ${shards.join(",")}. Or run the sweep without --shard, to do what is left.`
      : "Run the sweep again, to do what is left.",
  );
}

/** Writes every file of a finished sweep, with the runs in order. */
export async function writeFolder(folder: string, results: Results): Promise<void> {
  await writeResults(resultsPath(folder), results.plan, results.outcomes());
  for (const [name, make] of Object.entries(DERIVED_FILES)) {
    await writeOutput(join(folder, name), (file) => file.write(make(results)));
  }
}
