import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../base/errors.ts";
import { TRACE_FLAGS, type TraceFlag } from "../workload/traces/flags.ts";
import type { TraceOptions } from "../workload/traces/options.ts";

export function addTraceFlags(command: Command): Command {
  for (const flag of TRACE_FLAGS) command.addOption(optionFor(flag).helpGroup("Reading a trace:"));
  return command;
}

/** The trace options among a command's parsed flags. */
export function traceOptionsFrom(flags: object): TraceOptions {
  const isGiven = ([name, value]: [string, unknown]): boolean =>
    value !== undefined && TRACE_FLAGS.some(({ key }) => key === name);
  return Object.fromEntries(Object.entries(flags).filter(isGiven));
}

/** The trace flags among a command's words, with their values. */
export function typedTraceFlags(words: readonly string[]): string[] {
  const named = (word = ""): TraceFlag | undefined => TRACE_FLAGS.find(({ flag }) => flag === word);
  return words.filter((word, i) => named(word.split("=")[0]) ?? named(words[i - 1])?.argument);
}

function optionFor({ flag, argument, help, choices, parse }: TraceFlag): Option {
  const option = new Option(argument ? `${flag} ${argument}` : flag, help);
  if (choices) return option.choices(choices);
  if (!parse) return option;
  return option.argParser((text: string, earlier: unknown) => {
    try {
      return parse(text, earlier);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
    }
  });
}
