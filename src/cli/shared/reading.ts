import { Ruler } from "../../base/ruler.ts";
import type { LogOptions } from "../../replay/questions.ts";
import { notice } from "./print.ts";

/** Options for a question to logs, which print its notices and keep a ruler for each log, to write its times with. */
export function reading(): Required<LogOptions> & { readonly rulers: readonly Ruler[] } {
  const rulers: Ruler[] = [];
  return { rulers, onNotice: notice, onSetup: (setup) => rulers.push(new Ruler(setup)) };
}
