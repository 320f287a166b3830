import type { Clock } from "./clock.ts";
import type { Gauges } from "./cluster/gauges.ts";
import type { Journal } from "./journal.ts";
import type { Supervisor } from "./supervisor.ts";
import type { Timescale } from "./timescale.ts";

/** All that an actor knows of what lies outside it. */
export interface World {
  readonly clock: Clock;
  readonly timescale: Timescale;
  readonly journal: Journal;
  readonly gauges: Gauges;
  readonly supervisor: Supervisor;
  /** Seeded, and uniform on [0, 1). */
  readonly random: () => number;
}
