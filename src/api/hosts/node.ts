import { existsSync } from "node:fs";
import { loadInput } from "../../inputs/load.ts";
import { withTrace } from "../../inputs/read-input.ts";
import { openFile } from "../../io/file-source.ts";
import { openLog } from "../../log/open.ts";
import { diff, explain, exportLog, listEvents, stateAt } from "../../replay/questions.ts";
import type { Input } from "../../scenario/prepare.ts";
import { allBounds } from "../../studies/bounds/linear-program.ts";
import type { TraceOptions } from "../../workload/traces/options.ts";
import { shippedInput } from "./shipped-input.ts";

/** All that the library needs Node for. The build for browsers has browser.ts in this file's place. */
export const host = {
  async loadNamed(name: string, trace?: TraceOptions): Promise<Input> {
    const shipped = existsSync(name) ? undefined : await shippedInput(name);
    return shipped ? host.withTrace(shipped, trace) : loadInput(name, trace);
  },
  withTrace: (input: Input, trace?: TraceOptions): Promise<Input> =>
    withTrace(input, { open: openFile, trace }),
  openLog,
  stateAt,
  listEvents,
  explain,
  diff,
  exportLog,
  allBounds,
};
