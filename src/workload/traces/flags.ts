import { TIME_UNITS, type TimeUnit } from "../../../machines/setup.ts";
import { DATE_ORDERS } from "../../base/dates.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { suggest } from "../../base/suggest.ts";
import { LENGTH_PATTERN, readTime } from "../../base/typed-time.ts";
import type { Bounds } from "./bounds.ts";
import {
  COMPARISONS,
  DECIMAL_MARKS,
  FORMATS,
  ROLES,
  TIME_ROLES,
  type Units,
  WIDE_RULES,
} from "./option-values.ts";
import type { TraceOptions } from "./options.ts";

/** A trace option as it is typed: on the command line, or in a field of the viewer. */
export interface TraceFlag {
  readonly key: keyof TraceOptions;
  readonly flag: string;
  /** What the value looks like, as in `<name>`. A switch has none. */
  readonly argument?: string;
  readonly help: string;
  readonly choices?: readonly string[];
  /** Throws an InputError. `earlier` is the result for the flag's last use, if it is repeated. */
  parse?(text: string, earlier?: unknown): unknown;
}

export const TRACE_FLAGS: readonly TraceFlag[] = [
  {
    key: "format",
    flag: "--format",
    argument: "<name>",
    help: "the format, if the content does not show it",
    choices: FORMATS,
  },
  {
    key: "wide",
    flag: "--wide",
    argument: "<rule>",
    help: "for a job on several processors: keep its run time (the default), make a job of each, or multiply its size",
    choices: WIDE_RULES,
  },
  {
    key: "from",
    flag: "--from",
    argument: "<time>",
    help: "keep the jobs released from this date, time, or offset such as +2d",
    parse: time,
  },
  {
    key: "to",
    flag: "--to",
    argument: "<time>",
    help: "keep the jobs released before this one",
    parse: time,
  },
  {
    key: "where",
    flag: "--where",
    argument: "<column=value,...>",
    help: "keep the rows with one of these values, or with != the others; <, <=, > and >= compare numbers, lengths and dates",
    parse: where,
  },
  {
    key: "columns",
    flag: "--columns",
    argument: "<role=name,...>",
    help: `the column for each of: ${ROLES.join(", ")}; the size may be a sum such as 0.2*a+3*b`,
    parse: pairs(
      "release=submitted,size=seconds (--header names the columns of a file that has none)",
      String,
      ROLES,
    ),
  },
  {
    key: "header",
    flag: "--header",
    argument: "<name,...>",
    help: "the column names of a file that has no header",
    parse: (text: string) => text.split(/[,|]/),
  },
  {
    key: "units",
    flag: "--units",
    argument: "<unit>",
    help: `the unit of all times (${TIME_UNITS.join(", ")}), or of some, as in size=ms`,
    parse: units,
  },
  {
    key: "weights",
    flag: "--weights",
    argument: "<value=weight,...>",
    help: "weights for queues, or for a column's values",
    parse: pairs("high=4,*=1", weight),
  },
  { key: "partitions", flag: "--partitions", help: "make each partition a machine group" },
  {
    key: "groups",
    flag: "--groups",
    argument: "<value=group,...>",
    help: "groups for partitions, or for a column's values",
    parse: pairs("a100=gpu,*=cpu", String),
  },
  {
    key: "dateOrder",
    flag: "--date-order",
    argument: "<order>",
    help: "how to read 03/04/2026",
    choices: DATE_ORDERS,
  },
  {
    key: "decimal",
    flag: "--decimal",
    argument: "<mark>",
    help: "how to read 1,234",
    choices: DECIMAL_MARKS,
  },
  {
    key: "delimiter",
    flag: "--delimiter",
    argument: "<character>",
    help: "what separates fields: a character, tab or space",
  },
  {
    key: "encoding",
    flag: "--encoding",
    argument: "<name>",
    help: "the text encoding, such as windows-1250",
  },
  { key: "skipBadRows", flag: "--skip-bad-rows", help: "skip and count the rows that would be errors" },
];

/** A parser of `a=1,b=2`. Repeating the flag adds to the earlier pairs. */
function pairs(
  example: string,
  parse: (text: string) => unknown,
  keys?: readonly string[],
): (text: string, earlier?: object) => object {
  return (text, earlier) => {
    const entries = entriesOf(text, example).map(([key, value]) => [
      keys ? oneOf(key, keys, "role") : key,
      parse(value),
    ]);
    return { ...earlier, ...Object.fromEntries(entries) };
  };
}

function entriesOf(text: string, example: string): [key: string, value: string][] {
  // A comma that no key follows belongs to the value, as in `size=Time, total`.
  return text.split(/,(?=[^,=]*=)/).map((pair) => {
    const [, key, value] = /^([^=]*)=(.+)$/.exec(pair.trim()) ?? [];
    if (key !== undefined && value !== undefined) return [key.trim(), value.trim()];
    throw new InputError(`${quoted(pair)} is not a pair.`, `Write it like ${example}.`);
  });
}

/** A unit for one role wins over a unit for all, whichever comes first. */
function units(text: string, earlier?: Units): Units {
  const unit = (word: string): TimeUnit => oneOf(word, TIME_UNITS, "unit") as TimeUnit;
  const forAll = (one: TimeUnit): object => Object.fromEntries(TIME_ROLES.map((role) => [role, one]));
  if (!text.includes("="))
    return typeof earlier === "object" ? { ...forAll(unit(text)), ...earlier } : unit(text);
  const parse = pairs("release=s,size=ms", unit, TIME_ROLES);
  return parse(text, typeof earlier === "string" ? forAll(earlier) : earlier);
}

/** Only the spelling can be checked before the trace is read. */
function time(text: string): string {
  readTime(text, { unit: "s", hasDates: !LENGTH_PATTERN.test(text), first: 0 });
  return text;
}

type Condition = readonly string[] | { readonly not: readonly string[] } | Bounds;

/** `partition=gpu,cpu,state!=FAILED,NCPUS>=8`. A column that is named again gains the values or the bound. */
function where(text: string, earlier: Readonly<Record<string, Condition>> = {}): Record<string, Condition> {
  const conditions = new Map(Object.entries(earlier));
  for (const part of text.split(/,(?=[^,=<>]*[=<>])/)) {
    const [, name, sign, value] = /^([^=<>]*?) *(!=|[<>]=?|=) *(.+)$/.exec(part.trim()) ?? [];
    if (name === undefined || value === undefined || /^[<>]=$/.test(sign + value)) {
      const remedy = "Write it like partition=gpu, state!=FAILED,TIMEOUT or, in quotes, 'NCPUS>8'.";
      throw new InputError(`${quoted(part)} is not a condition.`, remedy);
    }
    conditions.set(name, joined(name, conditions.get(name), sign!, value));
  }
  return Object.fromEntries(conditions);
}

function joined(name: string, before: Condition | undefined, sign: string, value: string): Condition {
  const comparison = Object.entries(COMPARISONS).find(([, own]) => own === sign)?.[0];
  const kind = comparison ? "a bound" : sign;
  const earlier = before && (Array.isArray(before) ? "=" : "not" in before ? "!=" : "a bound");
  if (earlier && earlier !== kind) {
    const both = [earlier, kind].sort((a, b) => a.length - b.length).join(" and ");
    throw new InputError(`${quoted(name)} has both ${both}.`, "List only the values to keep.");
  }
  if (comparison) return { ...before, [comparison]: value };
  const values = [...Object.values(before ?? []).flat(), ...value.split(/ *, */)];
  return sign === "=" ? values : { not: values };
}

function weight(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value >= 0) return value;
  throw new InputError(`${quoted(text)} is not a weight.`, "Give a number, 0 or more.");
}

function oneOf(word: string, choices: readonly string[], what: string): string {
  if (choices.includes(word)) return word;
  throw new InputError(`There is no ${what} ${quoted(word)}.`, suggest(word, choices));
}
