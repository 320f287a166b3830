import type { Setup } from "../../machines/setup.ts";
import type { Moment, When } from "../analysis/state/moment.ts";
import { InputError, located } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";
import { guardOutputs, writeOutput } from "../io/output-file.ts";
import { foldBatches, foldLog, readLog } from "../log/open.ts";
import type { ReplayOptions } from "../log/replay.ts";
import { type Difference, diffRuns, type NamedEvents } from "./diff/diff.ts";
import { type ExplainOptions, type Explanation, IdExplainer } from "./explain/by-id.ts";
import { BatsimExporter } from "./export/batsim.ts";
import type { ExportOptions } from "./export/exporter.ts";
import { PerfettoExporter } from "./export/perfetto.ts";
import type { ListedEvent } from "./listed-event.ts";
import { type EventFilter, Listing } from "./listing.ts";
import { MomentFinder } from "./moment-finder.ts";

// Each function here reads its log once, and keeps only the jobs in flight, except to explain a recorded wait.

export interface LogOptions extends Pick<ReplayOptions, "onNotice"> {
  /** Called with the setup of each log that is read, before any answer. */
  readonly onSetup?: (setup: Setup) => void;
}

/** Wraps `start` so that `onSetup` is called first. */
const reportingSetup =
  <Result>({ onSetup }: LogOptions, start: (setup: Setup) => Result) =>
  (setup: Setup): Result => {
    onSetup?.(setup);
    return start(setup);
  };

const EXPORTERS = { perfetto: PerfettoExporter, batsim: BatsimExporter };
export type ExportFormat = keyof typeof EXPORTERS;

/** The chart, the phase, the stack and every machine or partition, at a time or just after an event. */
export async function stateAt(log: string, when: When, options: LogOptions = {}): Promise<Moment> {
  const finder = await foldLog(
    log,
    reportingSetup(options, (setup) => new MomentFinder(setup, when)),
    options,
  );
  const caveat = finder.target?.caveat;
  if (caveat) options.onNotice?.(caveat);
  return located(
    () => finder.moment,
    () => ({ file: log }),
  );
}

/** The events that pass a filter. The log is read no faster than they are taken. */
export async function* listEvents(
  log: string,
  filter: EventFilter = {},
  options: LogOptions = {},
): AsyncGenerator<ListedEvent> {
  const found: ListedEvent[] = [];
  const start = reportingSetup(options, (setup) => new Listing(setup, filter, (event) => found.push(event)));
  let listing: Listing | undefined;
  for await (listing of foldBatches(log, start, options)) yield* found.splice(0);
  for (const caveat of listing!.caveats) options.onNotice?.(caveat);
}

/** What happened to the job with an id, or to each if several share it. */
export async function explain(
  log: string,
  id: string,
  options: ExplainOptions & LogOptions = {},
): Promise<Explanation> {
  const explainer = await foldLog(
    log,
    reportingSetup(options, (setup) => new IdExplainer(setup, id, options)),
    options,
  );
  return located(
    () => explainer.explanation,
    () => ({ file: log }),
  );
}

/** Finds where two runs first differ, and the effects. `top` is how many of the jobs most affected to list. */
export async function diff(
  first: string,
  second: string,
  { top = 5, ...options }: { readonly top?: number } & LogOptions = {},
): Promise<Difference> {
  if (first === "-" && second === "-")
    throw new InputError("Standard input holds only one log.", "Name a file for the other.");
  const named = (name: string): NamedEvents => ({ name, batches: readLog(name, options) });
  return diffRuns(named(first), named(second), top, options.onSetup);
}

/** Writes a log in another tool's format, to a file or to standard output (`-`). */
export async function exportLog(
  log: string,
  to: ExportFormat,
  output: string,
  options: ExportOptions & LogOptions = {},
): Promise<void> {
  if (!Object.hasOwn(EXPORTERS, to))
    throw new InputError(`There is no format ${quoted(to)}.`, suggest(to, Object.keys(EXPORTERS)));
  if (options.perJob && to !== "batsim")
    throw new InputError(
      "Only Batsim's table can have a row for each job.",
      "Drop --per-job, or use --to batsim.",
    );
  const { onNotice } = options;
  guardOutputs([log], [output]);
  await writeOutput(output, async (file) => {
    const exporter = await foldLog(
      log,
      reportingSetup(options, (setup) => new EXPORTERS[to](setup, (text) => file.write(text), options)),
      {
        onNotice,
        pace: () => file.flush(),
      },
    );
    for (const notice of exporter.finish()) onNotice?.(notice);
  });
}
