import { Ruler } from "../../base/ruler.ts";
import { madeUpNotices } from "../../inputs/made-up.ts";
import type { LogOptions } from "../../replay/questions.ts";
import { notice } from "./print.ts";

/** Options for reading logs that print any notices, and collect each log's `Ruler` for formatting its times. */
export function logOptions(): Required<LogOptions> & { readonly rulers: readonly Ruler[] } {
  const rulers: Ruler[] = [];
  return {
    rulers,
    onNotice: notice,
    onSetup(setup) {
      if (rulers.push(new Ruler(setup)) === 1) madeUpNotices(setup).forEach(notice);
    },
  };
}
