import type { Summary } from "../analysis/summary/summary.ts";
import type { Settings } from "../scenario/settings.ts";
import type { TraceOptions } from "../workload/traces/options.ts";

/** What the command tells the page, as JSON inside it. */
export interface Launch {
  readonly scenarios: readonly Shipped[];
  readonly input?: LaunchInput;
  /** A log to set beside it. */
  readonly second?: LaunchInput;
}

/** A shipped scenario holds its text. A shipped trace is too long for that, so the page fetches it. */
export type Shipped = {
  readonly name: string;
  /** The paragraphs of its opening comment. The first says what it shows. */
  readonly about: readonly string[];
} & ({ readonly text: string } | { readonly input: LaunchInput });

/** The tag that opens that JSON. It must not change, since stored reports are read by searching for it. */
export const LAUNCH_ELEMENT = '<script type="application/json" id="launch">';

export interface LaunchInput {
  readonly name: string;
  /** Which shipped scenario it is, if it is one. */
  readonly shipped?: string;
  /** On the page's own server, or a data URL. */
  readonly url: string;
  /** The trace that a scenario names. */
  readonly companion?: { readonly name: string; readonly url: string };
  readonly settings?: Settings;
  readonly trace?: TraceOptions;
  /** The notices of the run that wrote a report, or of the fit that gave the settings. */
  readonly notices?: readonly string[];
  /** Set when the input is the Arrivals of a run: simulating those again must give this digest. */
  readonly expected?: Digest;
}

export type Digest = readonly number[];

/** A few figures that no two different runs of the same jobs are likely to share. */
export function digestOf({ events, jobs, flow }: Summary): Digest {
  return [events, jobs.rejected, flow.mean, flow.max];
}
