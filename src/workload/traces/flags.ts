import { TIME_UNITS } from "../../../machines/setup.ts";
import { DATE_ORDERS } from "../../base/dates.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { suggest } from "../../base/suggest.ts";
import { FORMATS } from "./formats.ts";
import type { TraceOptions } from "./options.ts";
import { DECIMAL_MARKS, ROLES, TIME_ROLES, WIDE_RULES } from "./vocabulary.ts";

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
    key: "columns",
    flag: "--columns",
    argument: "<role=name,...>",
    help: `the column for each of: ${ROLES.join(", ")}`,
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
    // A comma that no key follows belongs to the value, as in `size=Time, total`.
    const entries = text.split(/,(?=[^,=]*=)/).map((pair) => {
      const [, key, value] = /^([^=]*)=(.+)$/.exec(pair.trim()) ?? [];
      if (key === undefined || value === undefined) {
        throw new InputError(`${quoted(pair)} is not a pair.`, `Write it like ${example}.`);
      }
      return [keys ? oneOf(key.trim(), keys, "role") : key.trim(), parse(value.trim())];
    });
    return { ...earlier, ...Object.fromEntries(entries) };
  };
}

function units(text: string, earlier?: object): object {
  const unit = (word: string): string => oneOf(word, TIME_UNITS, "unit");
  if (text.includes("=")) return pairs("release=s,size=ms", unit, TIME_ROLES)(text, earlier);
  return { ...Object.fromEntries(TIME_ROLES.map((role) => [role, unit(text)])), ...earlier };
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
