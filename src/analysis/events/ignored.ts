import type { EventType } from "../../../machines/events.ts";

/**
 * The types that a switch over events passes by, so that a new type fails to compile until it is handled or
 * listed. It costs nothing at run time:
 *
 *     default:
 *       event.type satisfies Ignored<"run.started" | PlanType>;
 *
 * A switch that handles every type ends with `event satisfies never`. A client's failure changes nothing in the
 * cluster, so every switch may pass it by.
 */
export type Ignored<Type extends EventType> = Type | "attempt.failed";

// These groups list their types one by one, since a pattern such as `plan.*` would silently include a new type.

export type RunType = "run.started" | "run.ended";

export type BatchType = "job.queued" | "job.reserved" | "job.allocated";

export type WorkType = "work.started" | "work.stopped";

export type PlanType = "plan.started" | "plan.stopped" | "plan.shelved" | "plan.finished" | "plan.dropped";

/** The moves of every state chart, and the phases and stack that the phase chart owns. */
export type PhaseType =
  "chart.moved" | "chart.switched" | "phase.started" | "phase.ended" | "stack.pushed" | "stack.popped";

export type OutageType = "machine.failed" | "machine.recovered";
