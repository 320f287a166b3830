import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Two folders up, from the source and from the bundles in dist alike. */
export const PACKAGE_ROOT = fileURLToPath(new URL("../..", import.meta.url));

const FOLDER = join(PACKAGE_ROOT, "scenarios");

export interface ShippedScenario {
  readonly name: string;
  /** The first line of its opening comment. */
  readonly title: string;
  readonly text: string;
}

function names(): string[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => file.slice(0, -".yaml".length))
    .sort();
}

export function shippedScenarioPath(name: string): string | undefined {
  return names().includes(name) ? join(FOLDER, `${name}.yaml`) : undefined;
}

export function shippedScenarios(): ShippedScenario[] {
  return names().map((name) => {
    const text = readFileSync(join(FOLDER, `${name}.yaml`), "utf8");
    return { name, title: /^# (.*)/.exec(text)?.[1] ?? "", text };
  });
}
