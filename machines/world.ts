import type { Gauges } from "./cluster/gauges.ts";
import type { Journal } from "./journal.ts";
import type { Supervisor } from "./supervisor.ts";
import type { Timescale } from "./timescale.ts";

/** Simulated time. Each machine has two alarms, and setting one to Infinity turns it off. */
export interface Clock {
  readonly now: number;
  /** When the machine next finishes a job or picks again. */
  setWorkAlarm(machine: number, tick: number): void;
  /** When it next gives up on a job. Within an instant these ring after every work alarm. */
  setDeadlineAlarm(machine: number, tick: number): void;
}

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
