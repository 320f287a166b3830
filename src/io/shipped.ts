import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

/** The root is two folders up both from this file and from the bundles in dist. */
export const PACKAGE_ROOT = fileURLToPath(new URL("../..", import.meta.url));

const FOLDER = join(PACKAGE_ROOT, "scenarios");

export interface ShippedScenario {
  readonly name: string;
  /** The name of a file that holds its text. */
  readonly fileName: string;
  /** The first line of its opening comment. */
  readonly title: string;
  readonly text: string;
}

const TRACE_EXTENSIONS = [".swf", ".txt"];
const LOG_EXTENSION = ".log.gz";

function names(extension: string): string[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length))
    .sort();
}

/** The file of the shipped scenario or trace of that name. */
export function shippedScenarioPath(name: string): string | undefined {
  const extension = [".yaml", ...TRACE_EXTENSIONS, LOG_EXTENSION].find((one) => names(one).includes(name));
  return extension && join(FOLDER, name + extension);
}

function shipped(extension: string): ShippedScenario[] {
  return names(extension).map((name) => {
    const bytes = readFileSync(join(FOLDER, name + extension));
    const text = (extension.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
    const fileName = name + extension.replace(/\.gz$/, "");
    return { name, fileName, title: /^[#;] (.*)/.exec(text)?.[1] ?? "", text };
  });
}

export const shippedScenarios = (): ShippedScenario[] => shipped(".yaml");
export const shippedTraces = (): ShippedScenario[] => TRACE_EXTENSIONS.flatMap(shipped);
/** Only the command offers these, since they are too large to embed in the library. */
export const shippedRequestLogs = (): ShippedScenario[] => shipped(LOG_EXTENSION);
