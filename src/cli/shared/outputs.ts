import { accessSync } from "node:fs";
import { dirname } from "node:path";
import { explainFileError } from "../../io/file-errors.ts";
import { guardOutputs, writeOutput } from "../../io/output-file.ts";

/** Finds a mistyped folder, or an output that would replace an input, before the runs and not after. */
export function checkOutputs(inputs: readonly string[], outputs: readonly (string | undefined)[]): void {
  guardOutputs(inputs, outputs);
  for (const path of outputs) {
    try {
      if (path !== undefined) accessSync(dirname(path));
    } catch (error) {
      throw explainFileError(error, path!);
    }
  }
}

/** No file replaces an older one until all are written, so that a failure leaves the older ones whole. */
export async function writeAll([first, ...rest]: readonly [
  path: string | undefined,
  text: string,
][]): Promise<void> {
  if (!first) return;
  const [path, text] = first;
  if (path === undefined) return writeAll(rest);
  await writeOutput(path, async (file) => {
    file.write(text);
    await file.close();
    await writeAll(rest);
  });
}
