import { existsSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command, Option } from "commander";
import { InputError } from "../base/errors.ts";
import { formatColumns } from "../base/format.ts";
import { quoted } from "../base/printable.ts";
import { shellWord } from "../base/shell-word.ts";
import { suggest } from "../base/suggest.ts";
import { errorCode, explainFileError } from "../io/file-errors.ts";
import { type ShippedScenario, shippedRequestLogs, shippedScenarios, shippedTraces } from "../io/shipped.ts";
import { scenarioJsonSchema } from "../scenario/json-schema.ts";
import { jsonText, notice, print } from "./shared/print.ts";

interface Flags {
  readonly copy?: string | true;
  readonly schema?: boolean;
}

const SCHEMA_FILE = "flowshed.schema.json";

const EXAMPLES = `
Examples:
  flowshed scenarios                          list them
  flowshed scenarios storm                    print one
  flowshed scenarios storm --copy mine.yaml   start your own from it
  flowshed run storm                          run one, by name`;

export const command = new Command("scenarios")
  .summary("list the shipped scenarios, print one, or copy one to start from")
  .description("List the shipped scenarios, print one, or copy one as a starting point.")
  .argument("[name]", "a shipped scenario")
  .option("--copy [path]", "copy it to this file or folder (default: here), with the schema for your editor")
  .addOption(new Option("--schema", "print the JSON Schema of scenario files").conflicts("copy"))
  .addHelpText("after", EXAMPLES)
  .action(scenarios);

function scenarios(name: string | undefined, flags: Flags): void {
  if (flags.schema) print(jsonText(scenarioJsonSchema()));
  else if (flags.copy === undefined) print(name === undefined ? listing() : named(name).text);
  else if (name !== undefined) copy(named(name), flags.copy === true ? "." : flags.copy);
  else
    throw new InputError("There is no scenario to copy.", "Name it first: flowshed scenarios storm --copy");
}

const allShipped = (): ShippedScenario[] => [
  ...shippedScenarios(),
  ...shippedTraces(),
  ...shippedRequestLogs(),
];

function listing(): string {
  return formatColumns(allShipped().map(({ name, title }) => [name, title])).join("\n");
}

function named(name: string): ShippedScenario {
  const all = allShipped();
  const found = all.find((scenario) => [scenario.name, scenario.fileName].includes(name));
  if (found) return found;
  const names = all.map((scenario) => scenario.name);
  throw new InputError(`No shipped scenario is called ${quoted(name)}.`, suggest(name, names));
}

/** The schema goes beside the copy, so that completion works offline and wherever the folder is moved. */
function copy(shipped: ShippedScenario, target: string): void {
  const name = shipped.fileName;
  const isTrace = !name.endsWith(".yaml");
  const file = existsSync(target) && statSync(target).isDirectory() ? join(target, name) : target;
  if (/\.json$/i.test(file) && !isTrace)
    throw new InputError("The copy is YAML.", "End its name in .yaml.", { file });
  if (!create(file, (isTrace ? "" : `# yaml-language-server: $schema=./${SCHEMA_FILE}\n`) + shipped.text)) {
    throw new InputError("This file exists already.", "Give another name after --copy.", { file });
  }
  const schema = join(dirname(file), SCHEMA_FILE);
  const isNew = !isTrace && create(schema, `${jsonText(scenarioJsonSchema())}\n`);
  notice(`Wrote ${file}${isNew ? `, and ${schema} for completion in your editor` : ""}.`);
  notice(`Run it with: flowshed ${isTrace ? "diagnose" : "run"} ${shellWord(file)}`);
}

/** Returns false if the file exists already, and leaves it as it is. */
function create(file: string, text: string): boolean {
  try {
    writeFileSync(file, text, { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw explainFileError(error, file);
  }
}
