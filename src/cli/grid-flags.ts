import { type Command, InvalidArgumentError, Option } from "commander";
import { SCENARIO_FLAGS } from "../scenario/flags.ts";
import { type Axis, parseValues } from "../studies/sweep/grid.ts";
import { wholeFrom } from "./shared/arguments.ts";

/** Besides these, the parsed flags hold a list of values under the name of each scenario flag that was given. */
export interface GridFlags extends Readonly<Record<string, unknown>> {
  readonly seeds?: number;
  readonly set?: readonly Axis[];
}

function listArgument(text: string, earlier: readonly unknown[] = []): unknown[] {
  return [...earlier, ...parseValues(text)];
}

function setArgument(text: string, earlier: readonly Axis[] = []): Axis[] {
  const [key, list] = text.split(/=(.*)/s);
  if (!key || !list) throw new InvalidArgumentError("Write it as key=value,value.");
  return [...earlier, { key, values: parseValues(list) }];
}

export function addGridFlags(command: Command): Command {
  const options = [
    ...SCENARIO_FLAGS.map(({ name, flag, help }) =>
      new Option(`${name === "policy" ? `${flag}, --policies` : flag} <list>`, help).argParser(listArgument),
    ),
    new Option("--seeds <count>", "the seeds from 1 to this").argParser(wholeFrom(1)).conflicts("seed"),
    new Option("--set <key=list>", "values for any scenario key; may be repeated").argParser(setArgument),
  ];
  for (const option of options) {
    command.addOption(option.helpGroup("The grid (a list is 2,4,8 or 1..10 or 0.5..0.9:0.1):"));
  }
  return command;
}

/** The axes come in a fixed order, so that the same options in another order are the same sweep. */
export function axesFrom(flags: GridFlags): Axis[] {
  const named = SCENARIO_FLAGS.flatMap(({ name, key }) => {
    const values = flags[name === "policy" ? "policies" : name];
    return Array.isArray(values) ? [{ key, values }] : [];
  });
  const seeds = flags.seeds ? [{ key: "seed", values: parseValues(`1..${flags.seeds}`) }] : [];
  return [...named, ...(flags.set ?? []), ...seeds];
}
