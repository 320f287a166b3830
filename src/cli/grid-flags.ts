import { type Command, InvalidArgumentError, Option } from "commander";
import { SCENARIO_FLAGS } from "../scenario/flags.ts";
import { limitEntries } from "../scenario/limit-settings.ts";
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

/** Each bound is an axis of its own, so `--limit user:jobs=2,4 --limit queue:jobs=9` gives every run two limits. */
function limitArgument(text: string, earlier: readonly Axis[] = []): Axis[] {
  const lists = new Map(earlier.map(({ key, values }) => [key, values]));
  for (const [key, list] of limitEntries(text)) lists.set(key, listArgument(list, lists.get(key)));
  return [...lists].map(([key, values]) => ({ key, values })).sort((a, b) => (a.key < b.key ? -1 : 1));
}

export function addGridFlags(command: Command): Command {
  const options = [
    ...SCENARIO_FLAGS.map(({ name, flag, help }) =>
      new Option(`${name === "policy" ? `${flag}, --policies` : flag} <list>`, help).argParser(
        (name === "limit" ? limitArgument : listArgument) as typeof listArgument,
      ),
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
    if (!Array.isArray(values)) return [];
    return name === "limit" ? (values as Axis[]) : [{ key, values }];
  });
  const seeds = flags.seeds ? [{ key: "seed", values: parseValues(`1..${flags.seeds}`) }] : [];
  return [...named, ...(flags.set ?? []), ...seeds];
}
