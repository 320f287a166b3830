import type * as z from "zod";
import { InputError, type Place } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { printable, quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";
import { jobSchema, scenarioSchema, type ValidScenario } from "./schema.ts";

export type KeyPath = readonly PropertyKey[];

/** Finds where a key stands in the file that it came from. */
export type Locate = (path: KeyPath) => Place;

type Issue = z.core.$ZodIssue;

/** Lists of jobs that have been checked, so that a change of settings does not check and copy them again. */
const checkedJobs = new WeakSet<object>();

/** Throws an InputError for the fault that most likely caused the others. */
export function validateScenario(value: unknown, locate: Locate = () => ({})): ValidScenario {
  const workload = (value as Partial<ValidScenario> | undefined)?.workload;
  const listed = workload?.jobs;
  if (!Array.isArray(listed)) return checked(scenarioSchema, value, [], locate);

  // The jobs are checked one at a time, since a schema collects every fault in a list, and there may be millions.
  const scenario = checked(
    scenarioSchema,
    { ...(value as object), workload: { ...workload, jobs: [] } },
    [],
    locate,
  );
  const jobs = checkedJobs.has(listed)
    ? listed
    : Array.from(listed, (job, i) => checked(jobSchema, job, ["workload", "jobs", i], locate));
  checkedJobs.add(jobs);
  return { ...scenario, workload: { ...scenario.workload, jobs } };
}

/** Counting stops at the limit, so it ends even for a YAML alias that contains itself. */
function isTooLarge(value: unknown): boolean {
  const found = [value];
  for (const next of found) {
    if (typeof next !== "object" || next === null) continue;
    for (const inner of Array.isArray(next) ? next : Object.values(next))
      if (found.push(inner) > LIMITS.scenarioValues) return true;
  }
  return false;
}

function checked<Output>(schema: z.ZodType<Output>, value: unknown, path: KeyPath, locate: Locate): Output {
  if (isTooLarge(value)) {
    const problem = `${nameOf(path)} holds more than ${formatCount(LIMITS.scenarioValues)} values, which is the limit.`;
    throw new InputError(
      problem,
      "Name machines by ranges or groups, and draw outages with mttf and mttr.",
      locate(path),
    );
  }
  let result: z.ZodSafeParseResult<Output>;
  try {
    result = schema.safeParse(value, { reportInput: true, jitless: true });
  } catch (error) {
    // Zod passes a list's faults as arguments, and some hundred thousand overflow the stack.
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      `${nameOf(path)} has a long list that is wrong throughout.`,
      "Try it with one item first.",
      locate(path),
    );
  }
  if (result.success) return result.data;
  const issues = result.error.issues
    .flatMap(likeliestBranch)
    .map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
  // An unknown key comes first, since a misspelling also makes the right key missing.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]!;
  const [problem, remedy] = describe(issue);
  const place = locate(issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]!] : issue.path);
  throw new InputError(`${nameOf(issue.path)} ${problem}`, remedy, place);
}

/** Zod reports faults for every alternative of a union. This keeps those of the one whose type the value has. */
function likeliestBranch(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const branches = issue.errors.map((branch) => branch.flatMap(likeliestBranch));
  const isWrongKind = ({ code, path }: Issue): boolean =>
    path.length === 0 &&
    (code === "invalid_type" || (code === "invalid_value" && typeof issue.input === "object"));
  const branch = branches.find((faults) => !faults.some(isWrongKind)) ?? branches[0]!;
  return branch.map((fault) => ({ ...fault, path: [...issue.path, ...fault.path] }));
}

const KINDS: Readonly<Record<string, string>> = {
  int: "a whole number",
  number: "a number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "a set of keys",
  record: "a set of keys",
};

function describe(issue: Issue): [problem: string, remedy: string] {
  const [problem, remedy] = issue.message.split("\n");
  if (problem && remedy) return [problem, remedy];
  switch (issue.code) {
    case "invalid_type": {
      const kind = KINDS[issue.expected] ?? issue.expected;
      if (issue.input === undefined) return ["is missing.", `Add it, as ${kind}.`];
      return [`is ${show(issue.input)}.`, `Make it ${kind}.`];
    }
    case "too_small":
      if (issue.origin === "array" || issue.origin === "string")
        return ["is empty.", "Fill it in, or leave it out."];
      return [
        `is ${show(issue.input)}.`,
        `Make it ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}.`,
      ];
    case "too_big":
      return [
        `is ${show(issue.input)}.`,
        `Make it ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}.`,
      ];
    case "invalid_value":
      return wrongWord(issue.input, issue.values);
    case "invalid_union": {
      const { discriminator = "", options = [] } = issue as { discriminator?: string; options?: unknown[] };
      return wrongWord((issue.input as Record<string, unknown> | undefined)?.[discriminator], options);
    }
    default:
      return [`is not valid: ${printable(issue.message)}.`, "See docs/scenarios.md."];
  }
}

function wrongWord(input: unknown, words: readonly unknown[]): [string, string] {
  const problem = input === undefined ? "is missing." : `is ${show(input)}.`;
  return [problem, suggest(typeof input === "string" ? input : "", words.map(String))];
}

function show(value: unknown): string {
  if (value === null) return "empty";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a set of keys";
  return typeof value === "string" ? quoted(value) : String(value);
}

function nameOf(path: KeyPath): string {
  if (path.length === 0) return "The scenario";
  const keys = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return printable(keys.join("").slice(1));
}
