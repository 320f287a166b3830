import { SECONDS_IN, type Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Fold } from "../../analysis/events/fold.ts";

export interface ExportOptions {
  /** For `batsim`: a row for each job, where the default is one for each segment of work. */
  readonly perJob?: boolean;
}

/** Writes a run in another tool's format as its events come. */
export interface Exporter extends Fold {
  /** Called after the last event, even if the log breaks off. Returns what the user should be told. */
  finish(): readonly string[];
}

/** The run's timescale in another unit. An input that does not state its own is taken to be in seconds. */
export function timescaleIn(target: "s" | "us", { resolution, origin, unit = "s" }: Setup): Timescale {
  const converted = (units: number): number =>
    unit === target ? units : Number(((units * SECONDS_IN[unit]) / SECONDS_IN[target]).toPrecision(15));
  return new Timescale({ resolution: converted(resolution), origin: converted(origin) });
}
