import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import { InputError } from "../base/errors.ts";
import { printable } from "../base/printable.ts";
import { closest } from "../base/suggest.ts";
import { openFile } from "../io/file-source.ts";
import { shippedScenarioPath, shippedScenarios, shippedTraces } from "../io/shipped.ts";
import type { Input } from "../scenario/prepare.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import { readInput } from "./read-input.ts";

export interface LoadedInput extends Input {
  /** Every file that was read: the input, then the trace that it names, if any. */
  readonly files: readonly string[];
}

/** A file's path as given, or the path of the shipped scenario of that name if there is no such file. */
export function inputPath(name: string): string {
  if (name === "-" || existsSync(name)) return name;
  const shipped = shippedScenarioPath(name);
  if (shipped) return shipped;
  const likely = closest(
    name,
    [...shippedScenarios(), ...shippedTraces()].map((scenario) => scenario.name),
  );
  const remedy = likely
    ? `Did you mean "${likely}"?`
    : "Check the path. flowshed scenarios lists the shipped names.";
  throw new InputError("There is no such file, and no shipped scenario of that name.", remedy, {
    file: name,
  });
}

/** Reads a scenario, trace or log from a file, from standard input (`-`), or by a shipped scenario's name. */
export async function loadInput(name: string, trace?: TraceOptions): Promise<LoadedInput> {
  const path = inputPath(name);
  const files = [path];
  const input = await readInput(await openFile(path), {
    trace,
    open(named) {
      files.push(isAbsolute(named) || named === "-" ? named : join(dirname(path), named));
      return openFile(files.at(-1)!);
    },
  });
  return { ...input, files };
}

type Unchecked = Partial<Record<"name" | "dispatch" | "schedule", unknown>>;

/** Imports a module whose default export is a policy, or a function that makes one. Call the result once per run. */
export async function loadPolicy(file: string): Promise<() => OwnPolicy> {
  const remedy =
    "Export default { name, dispatch } or { name, schedule }, or a function that returns one. See docs/policies.md.";
  const failure = (problem: string): InputError => new InputError(printable(problem), remedy, { file });
  if (!existsSync(file)) throw new InputError("There is no such file.", "Check the path.", { file });
  const module: { default?: unknown } = await import(pathToFileURL(resolve(file)).href).catch(
    (error: unknown) => {
      throw failure(`The policy cannot be loaded: ${String(error)}`);
    },
  );

  function instantiate(): Unchecked | undefined {
    try {
      return typeof module.default === "function" ? module.default() : (module.default as Unchecked);
    } catch (error) {
      throw failure(`Making the policy threw ${String(error)}`);
    }
  }

  return () => {
    const policy = instantiate();
    if (typeof (policy?.dispatch ?? policy?.schedule) !== "function")
      throw failure("The default export has no dispatch function, and no schedule function.");
    if (typeof policy?.name !== "string") throw failure("The default export has no name.");
    return policy as OwnPolicy;
  };
}
