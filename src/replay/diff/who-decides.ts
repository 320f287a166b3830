import type { EventType } from "../../../machines/events.ts";
import type { Parting } from "./diff.ts";

/** These happen to a run whatever its policy wants. */
const NOT_DECISIONS: readonly EventType[] = [
  "job.arrived",
  "job.completed",
  "machine.failed",
  "machine.recovered",
  "run.ended",
];

/**
 * Whether each run decides something at the moment where the two part. When one run acts and the other does not, the
 * other's next event is only whatever happens to it next.
 */
export function whoDecides(parting: readonly Parting[]): boolean[] {
  const moment = Math.min(...parting.map(({ event }) => event?.time ?? Infinity));
  return parting.map(({ event }) => event?.time === moment && !NOT_DECISIONS.includes(event.type));
}
