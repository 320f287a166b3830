import { type Command, InvalidArgumentError, Option } from "commander";
import { TIME_UNITS } from "../../machines/setup.ts";
import { suggest } from "../text/suggest.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  FORMATS,
  ROLES,
  TIME_ROLES,
  WIDE_RULES,
} from "../workload/traces/vocabulary.ts";

type Pairs<Value> = Record<string, Value>;

/** Each flag sets the trace option of its name. */
function traceFlags(): Option[] {
  return [
    new Option("--format <name>", "the format, if the content does not show it").choices(FORMATS),
    new Option(
      "--wide <rule>",
      "for a job on several processors: keep its run time (the default), make a job of each, or multiply its size",
    ).choices(WIDE_RULES),
    new Option("--columns <role=name,...>", `the column for each of: ${ROLES.join(", ")}`).argParser(
      pairs("release=submitted,size=seconds", String, ROLES),
    ),
    new Option("--header <name,...>", "the column names of a file that has no header").argParser((text) =>
      text.split(/[,|]/),
    ),
    new Option("--units <unit>", `of all times (${TIME_UNITS.join(", ")}), or of some: size=ms`).argParser(
      units,
    ),
    new Option("--weights <value=weight,...>", "weights for queues, or for a column's values").argParser(
      pairs("high=4,*=1", weight),
    ),
    new Option("--partitions", "make each partition a machine group"),
    new Option("--groups <value=group,...>", "groups for partitions, or for a column's values").argParser(
      pairs("a100=gpu,*=cpu", String),
    ),
    new Option("--date-order <order>", "how to read 03/04/2026").choices(DATE_ORDERS),
    new Option("--decimal <mark>", "how to read 1,234").choices(DECIMAL_MARKS),
    new Option("--delimiter <character>", "what separates fields: a character, tab or space"),
    new Option("--encoding <name>", "the text encoding, such as windows-1250"),
    new Option("--skip-bad-rows", "skip and count the rows that would be errors"),
  ];
}

export function addTraceFlags(command: Command): Command {
  for (const flag of traceFlags()) command.addOption(flag.helpGroup("Reading a trace:"));
  return command;
}

/** The trace options among a command's parsed flags. */
export function traceOptionsFrom(flags: object): TraceOptions {
  const keys = traceFlags().map((flag) => flag.attributeName());
  return Object.fromEntries(
    Object.entries(flags).filter(([key, value]) => keys.includes(key) && value !== undefined),
  );
}

/** A parser of `a=1,b=2`. Repeating the flag adds to the earlier pairs. */
function pairs<Value>(
  example: string,
  parse: (text: string) => Value,
  keys?: readonly string[],
): (text: string, earlier?: Pairs<Value>) => Pairs<Value> {
  return (text, earlier) => {
    // A comma that no key follows belongs to the value, as in `size=Time, total`.
    const entries = text.split(/,(?=[^,=]*=)/).map((pair) => {
      const [, key, value] = /^([^=]*)=(.+)$/.exec(pair.trim()) ?? [];
      if (key === undefined || value === undefined) {
        throw new InvalidArgumentError(`Write pairs, such as ${example}.`);
      }
      return [keys ? oneOf(key.trim(), keys) : key.trim(), parse(value.trim())];
    });
    return { ...earlier, ...Object.fromEntries(entries) };
  };
}

function units(text: string, earlier?: Pairs<string>): Pairs<string> {
  const unit = (word: string): string => oneOf(word, TIME_UNITS);
  if (text.includes("=")) return pairs("release=s,size=ms", unit, TIME_ROLES)(text, earlier);
  return { ...Object.fromEntries(TIME_ROLES.map((role) => [role, unit(text)])), ...earlier };
}

function weight(text: string): number {
  const value = Number(text);
  if (!(Number.isFinite(value) && value >= 0))
    throw new InvalidArgumentError("A weight is a number, 0 or more.");
  return value;
}

function oneOf(word: string, choices: readonly string[]): string {
  if (!choices.includes(word)) throw new InvalidArgumentError(suggest(word, choices));
  return word;
}
