import { readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { InputError } from "../../base/errors.ts";
import { type LoadedInput, loadPolicy } from "../../inputs/load.ts";
import { openFile } from "../../io/file-source.ts";
import { isPolicyFile } from "../../scenario/policy.ts";
import { prepare } from "../../scenario/prepare.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { type PackedTrace, pack } from "../packed-trace.ts";
import { type Axis, type Grid, gridOf, runCount, seedCount, settingsAt } from "./grid.ts";
import { type Plan, RESULTS_REVISION, sha256 } from "./plan.ts";

/** A plan, with the files that it names, each under the SHA-256 of its content. */
export interface Sweep {
  readonly plan: Plan;
  readonly traces: ReadonlyMap<string, PackedTrace>;
  /** Paths of policy modules, all from this process's own command line. */
  readonly modules: ReadonlyMap<string, string>;
}

/** A run's settings as the scenario takes them, and the name of its policy's module if it has one. */
export interface Choice {
  readonly settings: Settings;
  readonly module?: string;
}

export function choiceAt(grid: Grid, run: number): Choice {
  const settings = settingsAt(grid, run);
  const name = settings["policy.name"];
  if (typeof name !== "string" || !isPolicyFile(name)) return { settings };
  return { settings: { ...settings, "policy.name": "custom" }, module: name };
}

/** Checks that a module holds a policy, and returns its entry in `Sweep.modules`. */
export async function moduleEntry(file: string): Promise<[sha256: string, path: string]> {
  (await loadPolicy(file))();
  return [sha256(readFileSync(file)), resolve(file)];
}

/** Works out a sweep, and refuses one whose keys, values or files are at fault. */
export async function planSweep(input: LoadedInput, axes: readonly Axis[]): Promise<Sweep> {
  const grid = gridOf(axes, input.scenario.seed);
  // The plan leaves out folders, so that it is the same on every host.
  const ownTrace = input.scenario.workload.trace && input.files.at(-1)!;
  const ownName = ownTrace && basename(ownTrace);
  const scenario = withSettings(input.scenario, { "workload.trace.path": ownName });
  const setsTrace = grid.some(({ key }) => /^workload(\.trace(\.path)?)?$/.test(key));
  const pathOf = (name: string): string => (setsTrace ? name : ownTrace!);
  const named = namedFiles(scenario, grid);

  const plan: Plan = {
    flowshed: manifest.version,
    revision: RESULTS_REVISION,
    input: basename(input.files[0]!),
    unit: input.trace?.unit ?? scenario.unit,
    scenario,
    grid: grid.map(({ key, values }) => ({ key, values: [...values] })),
    traces: [],
    policies: [],
  };
  const sweep = { plan, traces: new Map<string, PackedTrace>(), modules: new Map<string, string>() };
  for (const name of named.traces) {
    const { sha256, pieces } = await pack(await openAgain(pathOf(name)));
    plan.traces.push({ name, sha256 });
    sweep.traces.set(sha256, pieces);
  }
  for (const name of named.modules) {
    const [sha256, path] = await moduleEntry(name);
    plan.policies.push({ name, sha256 });
    sweep.modules.set(sha256, path);
  }
  if (!grid.some(({ key }) => /^workload($|\.trace)/.test(key))) await refuseIfNoneStarts(input, grid);
  return sweep;
}

/** The traces and modules that the runs name. Finding them checks every setting against the schema. */
function namedFiles(scenario: ValidScenario, grid: Grid): { traces: Set<string>; modules: Set<string> } {
  const named = { traces: new Set<string>(), modules: new Set<string>() };
  const [runs, seeds] = [runCount(grid), seedCount(grid)];
  // Visiting every seed of the first point, and then one seed of each other point, meets every value.
  for (let run = 0; run < runs; run += run < seeds ? 1 : seeds) {
    const { settings, module } = choiceAt(grid, run);
    const { trace } = withSettings(scenario, settings).workload;
    if (trace) named.traces.add(trace.path);
    if (module) named.modules.add(module);
  }
  return named;
}

function openAgain(file: string): ReturnType<typeof openFile> {
  if (file !== "-" && statSync(file, { throwIfNoEntry: false })?.isFIFO() !== true) return openFile(file);
  throw new InputError("A sweep reads its trace more than once, which a pipe forbids.", "Save it as a file.");
}

/** A fault that every run shares, such as a missing machine count, is bad input rather than many failures. */
async function refuseIfNoneStarts(input: LoadedInput, grid: Grid): Promise<void> {
  let first: unknown;
  for (let run = 0; run < runCount(grid); run += seedCount(grid)) {
    const { settings, module } = choiceAt(grid, run);
    try {
      prepare(input, settings, module === undefined ? undefined : (await loadPolicy(module))());
      return;
    } catch (error) {
      first ??= error;
    }
  }
  throw first;
}
