import { dialectsOf } from "../table/dialects.ts";
import { findRoles, hasTimes } from "../table/roles.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { Path } from "./values.ts";

/** What a list of jobs tends to be called, best first. */
const LIST_NAMES = ["jobs", "tasks", "workflow_runs", "data", "records", "rows", "items", "results"];
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?(\s*:)?|[{}[\]]/g;
/** The opening of an object that holds each job under its id, as PBS's qstat writes them. */
const KEYED = /^\s*"[^"\d]*\d[^"]*"\s*:\s*\{/;

export const isJobsKey = (path: Path): boolean => path.at(-1)?.toLowerCase() === "jobs";

/** What the opening of a JSON file shows of its shape. */
interface Outline {
  /** The lists of objects, shallowest first. */
  readonly lists: Path[];
  /** The keys of the outermost objects, joined with dots. */
  readonly keys: Set<string>;
  /** Whether the file is one object, rather than a list or a series of them. */
  readonly isOneObject: boolean;
}

/** The path of the list that holds the jobs, or undefined if the outermost objects are the jobs. */
export function findList(head: string, builder: TraceBuilder): Path | undefined {
  const { lists, keys, isOneObject } = outlineOf(head);
  const rank = (path: Path): number => LIST_NAMES.indexOf(path.at(-1)!.toLowerCase());
  const [named] = lists
    .filter((path) => rank(path) >= 0)
    .sort((a, b) => a.length - b.length || rank(a) - rank(b));
  if (isOneObject && named) return named;
  const isJob = (names: string[]): boolean =>
    hasTimes(findRoles(names, builder).columns) || dialectsOf(names).length > 0;
  if (lists.length === 0 || isJob([...keys])) return undefined;
  // A series of objects may be pages from an API, each with a list of jobs, or jobs that each hold a list, such as
  // their attempts. A column that the user names inside the list shows the second.
  const isNamedByUser = (key: string): boolean =>
    Object.values(builder.options.columns ?? {}).some((name) => String(name).includes(`${key}.`));
  if (lists.some((path) => isNamedByUser(path.at(-1)!))) return undefined;
  return isOneObject ? lists[0] : named;
}

function outlineOf(head: string): Outline {
  const lists = new Map<string, Path>();
  const keys = new Set<string>();
  const path: string[] = [];
  const isList = head.startsWith("[");
  let documents = 0;
  for (const { 0: token, 1: colon, index } of head.matchAll(TOKEN)) {
    if (token === "{" || token === "[") {
      if (path.length === 0) documents++;
      const opening = token === "[" && path.at(-1) ? head.slice(index + 1, index + 200) : "";
      // An empty list is taken for a list of records only if it is called `jobs`.
      const holdsObjects = /^\s*\{/.test(opening) || (path.at(-1) === "jobs" && /^\s*\]/.test(opening));
      const isKeyed = isJobsKey(path) && token === "{" && KEYED.test(head.slice(index + 1, index + 400));
      if ((holdsObjects || isKeyed) && path.length < 8) lists.set(JSON.stringify(path), [...path]);
      path.push("");
    } else if (token === "}" || token === "]") path.pop();
    else if (colon && path.length > 0) {
      path[path.length - 1] = keyOf(token.slice(0, -colon.length));
      const inner = isList ? path.slice(1) : path;
      if (inner.length < 8 && !inner.includes("")) keys.add(inner.join("."));
    }
  }
  const byDepth = [...lists.values()].sort((a, b) => a.length - b.length);
  return { lists: byDepth, keys, isOneObject: documents === 1 && !isList };
}

function keyOf(json: string): string {
  try {
    return JSON.parse(json);
  } catch {
    return json;
  }
}
