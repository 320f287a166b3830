import { PHASE_ENDINGS, REJECTION_REASONS } from "../../../machines/events.ts";
import type { Setup, TimeUnit } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { formatNumber } from "../../base/format.ts";
import { tidy } from "../../base/numbers.ts";
import { quoted } from "../../base/printable.ts";
import { closest, suggest } from "../../base/suggest.ts";
import { readLength } from "../../base/typed-time.ts";
import { RECOVERY_STATES, type Summary } from "./summary.ts";
import { Tally } from "./tally.ts";

type Value = number | string;

const RELATIONS = {
  "<=": (a: Value, b: Value): boolean => a <= b,
  ">=": (a: Value, b: Value): boolean => a >= b,
  "==": (a: Value, b: Value): boolean => a === b,
  "!=": (a: Value, b: Value): boolean => a !== b,
  "<": (a: Value, b: Value): boolean => a < b,
  ">": (a: Value, b: Value): boolean => a > b,
};

type Relation = keyof typeof RELATIONS;

const OTHER_SPELLINGS: Readonly<Record<string, Relation>> = { "=": "==", "≤": "<=", "≥": ">=" };
const SYNTAX = /^\s*([^<>=!≤≥]*[^<>=!≤≥\s])\s*([<>=!]=|[<>=≤≥])\s*([^<>=\s].*?)\s*$/;

const IS_TIME =
  /^(duration$|(flow|wait(ByUser|ByQueue)?|requests\.latency)\.(?!percentileError)(.*\.)?(mean|weightedMean|norm|p\d+|max)$)|(After|\.work|\.timeout)$/;
const IS_SHARE = /[Ss]hare$|ShareByReason\.|^utilisation$/;

/** A claim about one figure of a run's summary, such as `flow.p99<=300ms`. */
export interface Expectation {
  /** As it was typed. */
  readonly text: string;
  /** The figure's path in the summary's JSON. */
  readonly figure: string;
  readonly relation: Relation;
  readonly bound: Value;
}

/** Reads an expectation, and refuses one that the summary of a run with this setup could not answer. */
export function readExpectation(text: string, setup: Setup): Expectation {
  const [, figure, sign, typed] = SYNTAX.exec(text) ?? [];
  if (!figure || !sign || !typed) {
    throw new InputError(
      `${quoted(text)} is not an expectation.`,
      "Write it as 'flow.p99<=300ms', in quotes so that the shell leaves < and > alone.",
    );
  }
  const relation = OTHER_SPELLINGS[sign] ?? (sign as Relation);
  const sample = sampleOf(figure, setup);
  const isWord = typeof sample === "string" || typeof sample === "boolean";
  const bound = isWord ? wordFor(figure, relation, typed, sample) : numberFor(figure, typed, setup.unit);
  return { text: text.trim(), figure, relation, bound };
}

/** Whether the summary meets the expectation, and a sentence that says so. */
export function judge(expectation: Expectation, summary: Summary): { isMet: boolean; message: string } {
  const { text, figure, relation, bound } = expectation;
  const found = valueAt(withZeroCounts(summary), figure.split("."));
  const value = typeof found === "boolean" ? String(found) : found;
  const flaw = flawIn(figure, summary);
  if (flaw || (typeof value !== "number" && typeof value !== "string"))
    return { isMet: false, message: `Failed: ${text}, since ${flaw ?? "this run has no such figure"}.` };
  const isMet = RELATIONS[relation](value, bound);
  const shown = typeof value === "number" ? inTermsOf(expectation, value, summary.unit) : value;
  return { isMet, message: `${isMet ? "Met" : "Failed"}: ${text}. It is ${shown}.` };
}

/** Writes a figure as a percentage if its bound was one, and with enough digits to show a near miss. */
function inTermsOf({ text, figure }: Expectation, value: number, unit: TimeUnit | undefined): string {
  if (text.endsWith("%")) return `${formatNumber(100 * value, 12)}%`;
  return formatNumber(value, 12) + (unit && IS_TIME.test(figure) ? ` ${unit}` : "");
}

/** A summary gives 0 for a figure over no jobs, which would meet any upper bound. */
function flawIn(figure: string, { complete, jobs, requests }: Summary): string | undefined {
  if (!complete && figure !== "complete") return "the log breaks off";
  if (/^(flow|wait|slowdown)\./.test(figure) && jobs.completed === 0) return "no job completed";
  if (figure.startsWith("requests.latency.") && requests?.succeeded === 0) return "no request succeeded";
  const countsInput = /^(jobs\.(arrived|skipped)|skipped\..*|requests\.count)$/.test(figure);
  return jobs.arrived === 0 && !countsInput ? "no job arrived" : undefined;
}

/** A summary leaves out the reasons and endings that never occurred. */
function withZeroCounts(summary: Summary): Summary {
  const filled = (keys: readonly string[], counts: object): object => ({
    ...Object.fromEntries(keys.map((key) => [key, 0])),
    ...counts,
  });
  const { rejected, phases } = summary;
  const byReason = (["byReason", "weightShareByReason", "workShareByReason"] as const).map((key) => [
    key,
    filled(REJECTION_REASONS, rejected[key]),
  ]);
  return {
    ...summary,
    waitByUser: summary.waitByUser ?? [],
    waitByQueue: summary.waitByQueue ?? [],
    addedMachines: summary.addedMachines ?? 0,
    rejected: { ...rejected, ...Object.fromEntries(byReason) },
    phases: { ...phases, byEnding: filled(PHASE_ENDINGS, phases.byEnding) },
  };
}

/** The figure in the summary of no events. A list's rows are not known before the run, so any passes as a number. */
function sampleOf(figure: string, setup: Setup): unknown {
  const figures = new Map(leavesOf(withZeroCounts(new Tally(setup).summary())));
  const lists = [...figures.keys()].filter((name) => Array.isArray(figures.get(name)));
  if (lists.some((name) => figure.startsWith(`${name}.`))) return 0;
  const names = [...figures.keys()].filter((name) => !lists.includes(name));
  if (names.includes(figure)) return figures.get(figure);

  const problem = `The summary has no figure ${quoted(figure)}.`;
  if (figure.startsWith("requests.") && !setup.clients)
    throw new InputError(
      problem,
      "Only a run with clients has requests. Add some, as in --clients timeout=1s.",
    );
  const within = names.filter((name) => name.startsWith(`${figure}.`));
  if (within.length > 0) throw new InputError(problem, suggest("", within));
  const likely = closest(figure, names) ?? names.find((name) => name.endsWith(`.${figure}`));
  throw new InputError(
    problem,
    likely ? suggest(likely, names) : "Name it by its path in the output of --json, as in flow.p99.",
  );
}

function leavesOf(tree: object, prefix = ""): [name: string, value: unknown][] {
  return Object.entries(tree).flatMap(([key, value]): [string, unknown][] => {
    if (value === undefined) return [];
    const isBranch = typeof value === "object" && value !== null && !Array.isArray(value);
    return isBranch ? leavesOf(value, `${prefix}${key}.`) : [[prefix + key, value]];
  });
}

/** A row of a list goes by its position, or by the name that it holds. */
function valueAt(tree: unknown, [key, ...rest]: readonly string[]): unknown {
  if (key === undefined) return tree;
  if (typeof tree !== "object" || tree === null) return undefined;
  const named = Array.isArray(tree) && tree.find((row) => Object.values(row).includes(key));
  return valueAt(named || Object.getOwnPropertyDescriptor(tree, key)?.value, rest);
}

function wordFor(figure: string, relation: Relation, typed: string, sample: string | boolean): string {
  if (relation !== "==" && relation !== "!=")
    throw new InputError(`${figure} is a word, and has no order.`, "Compare it with == or !=.");
  const states = figure === "requests.recovery.state" ? RECOVERY_STATES : undefined;
  const words: readonly string[] | undefined = typeof sample === "boolean" ? ["true", "false"] : states;
  if (!words || words.includes(typed)) return typed;
  throw new InputError(`${figure} is never ${quoted(typed)}.`, suggest(typed, words));
}

function numberFor(figure: string, typed: string, unit: TimeUnit | undefined): number {
  const isPercentage = typed.endsWith("%");
  if (IS_TIME.test(figure)) return readLength(typed, unit);
  const digits = isPercentage ? typed.slice(0, -1) : typed;
  const number = digits.trim() === "" ? Number.NaN : Number(digits);
  const takesPercentage = IS_SHARE.test(figure) || /load|share|error|budget/i.test(figure);
  if (!Number.isFinite(number) || (isPercentage && !takesPercentage)) {
    const remedy = takesPercentage ? "Give a share, as in 0.999 or 99.9%." : "Give a plain number.";
    throw new InputError(`${figure} cannot be compared with ${quoted(typed)}.`, remedy);
  }
  const bound = isPercentage ? tidy(number / 100) : number;
  if (IS_SHARE.test(figure) && bound > 1 && !isPercentage)
    throw new InputError(`${figure} is a share, and is never above 1.`, `For a percentage, write ${typed}%.`);
  return bound;
}
