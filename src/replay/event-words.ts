import type { EventType, RejectionReason } from "../../machines/events.ts";
import { formatMachines, type MachineSet } from "../../machines/machine-set.ts";
import { THRESHOLD_CHARTS } from "../../machines/threshold-charts.ts";
import { wordingOf } from "../analysis/wording/models.ts";
import { nextInWords } from "../analysis/wording/requests.ts";
import { needInWords } from "../analysis/wording/site.ts";
import {
  describePolicy,
  processorsInWords,
  START_IN_WORDS,
  STATE_IN_WORDS,
} from "../analysis/wording/vocabulary.ts";
import { formatCount } from "../base/format.ts";
import { classInWords, idInWords, precise, type Ruler } from "../base/ruler.ts";
import { whyEnded, whySwitched } from "./explain/why-rejected.ts";
import type { ListedEvent } from "./listed-event.ts";

type Of<Type extends EventType> = ListedEvent & { readonly type: Type };

interface Place {
  readonly id: string;
  readonly machine?: number;
  readonly machines?: MachineSet;
  readonly slot?: number;
}

function placed({ id, machine, machines, slot }: Place, ruler: Ruler): string {
  if (slot !== undefined) return `job ${idInWords(id)} ${ruler.place(machine!)}, slot ${slot}`;
  if (machines) return `job ${idInWords(id)} on ${processorsInWords(machines)}`;
  return `job ${idInWords(id)}${machine === undefined ? "" : ` ${ruler.place(machine)}`}`;
}

const stopped = (event: Of<"work.stopped" | "plan.stopped">, ruler: Ruler): string =>
  `${placed(event, ruler)}: ${event.cause}, ${ruler.amount(event.remaining)} left`;

const entry = ({ phase, level, weight }: Of<"stack.pushed" | "stack.popped">): string =>
  `phase ${phase}, level ${level}, weight ${precise(weight)}`;

/** These reasons compare two lengths of time. The others compare weights, shares or counts. */
const BY_LENGTH: readonly RejectionReason[] = [
  "too-big",
  "queues-full",
  "trimmed",
  "expired",
  "timed-out",
  "max-wait",
  "codel",
  "cancelled",
  "priced",
];

const comparison = ({ reason, value, limit }: Of<"job.rejected">, ruler: Ruler): string =>
  [value, limit]
    .map((figure) => (BY_LENGTH.includes(reason) ? ruler.amount(figure) : precise(figure)))
    .join(" against ");

const DETAILS: { readonly [Type in EventType]: (event: Of<Type>, ruler: Ruler) => string } = {
  "run.started": ({ setup }) =>
    `${describePolicy(setup)} on ${formatCount(setup.machines, wordingOf(setup.policy).machine)}`,
  "run.ended": () => "",
  "job.arrived": (
    { id, size, weight, machines, processors, requested, user, attempt, gpus, queue, eligible },
    ruler,
  ) =>
    `job ${idInWords(id)}: ${attempt ? `attempt ${attempt}, ` : ""}size ${ruler.amount(size)}, weight ${precise(weight)}` +
    (processors ? `, ${formatCount(processors, "processor")}` : "") +
    (gpus ? `, ${formatCount(gpus, "GPU")}` : "") +
    (requested ? `, requested ${ruler.amount(requested)}` : "") +
    (user === undefined ? "" : `, user ${idInWords(user)}`) +
    (queue === undefined ? "" : `, queue ${idInWords(queue)}`) +
    (eligible === undefined ? "" : `, eligible at ${ruler.reading(eligible)}`) +
    (machines ? `, machines ${formatMachines(machines)}` : ""),
  "job.dispatched": (event, ruler) =>
    event.class === undefined
      ? `${placed(event, ruler)}: backlog ${ruler.amount(event.backlog)}`
      : `${placed(event, ruler)}: ${classInWords(event.class ?? Infinity)}, real backlog ${ruler.amount(event.backlog)}`,
  "job.queued": (event, ruler) =>
    `${placed(event, ruler)} in partition ${event.partition}: ${formatCount(event.processors, "processor")} for ${ruler.amount(event.requested)}` +
    (event.joins === undefined ? "" : `, joining at ${ruler.reading(event.joins)}`),
  "job.reserved": (event, ruler) =>
    `${placed(event, ruler)}: to start by ${ruler.reading(event.start)}` +
    (event.extra === undefined ? "" : `, leaving ${needInWords(event.extra, event.extraGpus)} spare`),
  "job.allocated": (event, ruler) => `${placed(event, ruler)}: ${START_IN_WORDS[event.cause]}`,
  "job.completed": (event, ruler) => `${placed(event, ruler)}: flow ${ruler.amount(event.flow)}`,
  "job.rejected": (event, ruler) =>
    `${placed(event, ruler)}: ${event.reason}` +
    (event.reason === "policy" ? "" : `, ${comparison(event, ruler)}`),
  "attempt.failed": (event, ruler) =>
    `${placed(event, ruler)}: ${event.cause}; ${nextInWords(event.next, ruler.amount(event.backoff ?? 0))}`,
  "job.shelved": placed,
  "work.started": placed,
  "work.stopped": stopped,
  "plan.started": placed,
  "plan.stopped": stopped,
  "plan.shelved": placed,
  "plan.finished": placed,
  "plan.dropped": (event, ruler) => `${placed(event, ruler)}: ${event.reason}`,
  "chart.moved": ({ from, to, cause }) => `${STATE_IN_WORDS[from]} → ${STATE_IN_WORDS[to]}: ${cause}`,
  "chart.switched": (event, ruler) =>
    `${THRESHOLD_CHARTS[event.chart].title}${event.machine === undefined ? "" : ` ${ruler.place(event.machine)}`}: ` +
    `${event.from} → ${event.to}, since ${whySwitched(event, ruler)}`,
  "phase.started": ({ phase, level, estimate, quota }, ruler) =>
    `phase ${phase}: level ${level}, T = ${ruler.amount(estimate)}, quota ${precise(quota)}`,
  "phase.ended": (event) => `phase ${event.phase}: ${event.ending}, since ${whyEnded(event)}`,
  "stack.pushed": entry,
  "stack.popped": entry,
  "machine.failed": ({ machine }) => `machine ${machine}`,
  "machine.recovered": ({ machine }) => `machine ${machine}`,
};

export const EVENT_TYPES = Object.keys(DETAILS) as readonly EventType[];

export function describeEvent(event: ListedEvent, ruler: Ruler): string {
  return (DETAILS[event.type] as (event: ListedEvent, ruler: Ruler) => string)(event, ruler);
}

/** One line of a listing. The columns are fixed, since a listing streams. */
export function formatEvent(event: ListedEvent, ruler: Ruler): string {
  const { seq, time, type } = event;
  return `${String(seq).padStart(7)}  ${ruler.reading(time).padEnd(12)}  ${type.padEnd(14)}  ${describeEvent(event, ruler)}`.trimEnd();
}
