import type { EventType } from "../../machines/events.ts";
import { formatMachines } from "../../machines/machine-set.ts";
import { describePolicy } from "../analysis/vocabulary.ts";
import { formatCount } from "../base/format.ts";
import { classInWords, idInWords, precise } from "../base/ruler.ts";
import { whyEnded } from "./explain/why-rejected.ts";
import type { ListedEvent } from "./listing.ts";

type Of<Type extends EventType> = ListedEvent & { readonly type: Type };

const placed = ({ id, machine }: { id: string; machine?: number }): string =>
  `job ${idInWords(id)}${machine === undefined ? "" : ` on machine ${machine}`}`;

const stopped = (event: Of<"work.stopped" | "plan.stopped">): string =>
  `${placed(event)}: ${event.cause}, ${precise(event.remaining)} left`;

const entry = ({ phase, level, weight }: Of<"stack.pushed" | "stack.popped">): string =>
  `phase ${phase}, level ${level}, weight ${precise(weight)}`;

const DETAILS: { readonly [Type in EventType]: (event: Of<Type>) => string } = {
  "run.started": ({ setup }) =>
    `${describePolicy(setup.policy)} on ${formatCount(setup.machines, "machine")}`,
  "run.ended": () => "",
  "job.arrived": ({ id, size, weight, machines }) =>
    `job ${idInWords(id)}: size ${precise(size)}, weight ${precise(weight)}` +
    (machines ? `, machines ${formatMachines(machines)}` : ""),
  "job.dispatched": (event) =>
    `${placed(event)}: ${event.class === undefined ? "" : `${classInWords(event.class ?? Infinity)}, `}` +
    `backlog ${precise(event.backlog)}`,
  "job.queued": (event) => `${placed(event)}: ${formatCount(event.processors, "processor")}`,
  "job.reserved": placed,
  "job.allocated": (event) => `${placed(event)} on processors ${formatMachines(event.machines)}`,
  "job.completed": (event) => `${placed(event)}: flow ${precise(event.flow)}`,
  "job.rejected": (event) =>
    `${placed(event)}: ${event.reason}` +
    (event.reason === "policy" ? "" : `, ${precise(event.value)} against ${precise(event.limit)}`),
  "job.shelved": placed,
  "work.started": placed,
  "work.stopped": stopped,
  "plan.started": placed,
  "plan.stopped": stopped,
  "plan.shelved": placed,
  "plan.finished": placed,
  "plan.dropped": (event) => `${placed(event)}: ${event.reason}`,
  "chart.moved": ({ from, to, cause }) => `${from} → ${to}: ${cause}`,
  "phase.started": ({ phase, level, estimate, quota }) =>
    `phase ${phase}: level ${level}, T = ${precise(estimate)}, quota ${precise(quota)}`,
  "phase.ended": (event) => `phase ${event.phase}: ${event.ending}, since ${whyEnded(event)}`,
  "stack.pushed": entry,
  "stack.popped": entry,
  "machine.failed": ({ machine }) => `machine ${machine}`,
  "machine.recovered": ({ machine }) => `machine ${machine}`,
};

export const EVENT_TYPES = Object.keys(DETAILS) as readonly EventType[];

export function describeEvent(event: ListedEvent): string {
  return (DETAILS[event.type] as (event: ListedEvent) => string)(event);
}

/** One line of a listing. The columns are fixed, since a listing streams. */
export function formatEvent(event: ListedEvent): string {
  const { seq, time, type } = event;
  return `${String(seq).padStart(7)}  ${String(time).padEnd(12)}  ${type.padEnd(14)}  ${describeEvent(event)}`.trimEnd();
}
