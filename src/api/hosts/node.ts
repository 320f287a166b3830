import { existsSync } from "node:fs";
import { loadInput } from "../../inputs/load.ts";
import { readInput, withTrace } from "../../inputs/read-input.ts";
import { openFile } from "../../io/file-source.ts";
import { shippedScenarios, shippedTraces } from "../../io/shipped.ts";
import { type ByteSource, bytesSource } from "../../io/source.ts";
import { openLog } from "../../log/open.ts";
import { diff, explain, exportLog, listEvents, stateAt } from "../../replay/questions.ts";
import type { Input } from "../../scenario/prepare.ts";
import { allBounds } from "../../studies/bounds/linear-program.ts";
import type { TraceOptions } from "../../workload/traces/options.ts";

/** A shipped input is read from its embedded text, since a user's bundle carries no folder of scenarios. */
function shippedSource(name: string): ByteSource | undefined {
  const shipped = [...shippedScenarios(), ...shippedTraces()].find((one) => one.name === name);
  return shipped && bytesSource(shipped.fileName, shipped.text);
}

/** All that the library needs Node for. The build for browsers has browser.ts in this file's place. */
export const host = {
  async loadNamed(name: string, trace?: TraceOptions): Promise<Input> {
    const source = existsSync(name) ? undefined : shippedSource(name);
    return source ? readInput(source, { trace }) : loadInput(name, trace);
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
