import {
  CHART_CAUSES,
  CHART_STATES,
  PHASE_ENDINGS,
  REJECTION_REASONS,
  type RunEvent,
  STOP_CAUSES,
} from "../../machines/events.ts";
import type { MachineSet } from "../../machines/machine-set.ts";
import { LIMITS } from "../limits.ts";

// Checked by hand: a schema library costs more per line than parsing the line does.

type Fields = Readonly<Record<string, unknown>>;

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isLength = (value: unknown): boolean => isCount(value) && value > 0;
const isAmount = (value: unknown): value is number =>
  typeof value === "number" && value >= 0 && value < Infinity;
const isOneOf = (words: readonly unknown[], value: unknown): boolean => words.includes(value);
/** No constants that a scenario may state reach beyond this, and a table of powers that long is still cheap. */
const isExponent = (value: unknown): boolean =>
  Number.isInteger(value) && Math.abs(value as number) < 2 ** 22;

function isWeight(value: unknown): boolean {
  return value === 0 || (isAmount(value) && value >= LIMITS.leastWeight && value <= LIMITS.greatestWeight);
}

export function isMachineSet(value: unknown, machines: number): value is MachineSet {
  if (!Array.isArray(value) || value.length === 0) return false;
  let previous = -1;
  for (const part of value) {
    const isRange = Array.isArray(part) && part.length === 2;
    const first: unknown = isRange ? part[0] : part;
    const last: unknown = isRange ? part[1] : part;
    if (!isCount(first) || !isCount(last) || first <= previous || last < first) return false;
    previous = last;
  }
  return previous < machines;
}

/** The event that a parsed line holds, or undefined if it lacks a field or has one of the wrong kind. */
export function decodeEvent(e: Fields, machines: number): RunEvent | undefined {
  if (!isCount(e.seq) || !isCount(e.time) || !hasFields(e, machines)) return undefined;
  if (e.type !== "job.arrived") return e as unknown as RunEvent;
  const { seq, time, type, job, id, size, weight } = e;
  return { seq, time, type, job, id, size, weight, machines: e.machines } as RunEvent;
}

function hasFields(e: Fields, machines: number): boolean {
  const isMachine = isCount(e.machine) && e.machine < machines;
  const isOnMachine = isMachine && isCount(e.job);
  switch (e.type) {
    case "job.arrived":
      return (
        isCount(e.job) &&
        typeof e.id === "string" &&
        isLength(e.size) &&
        isWeight(e.weight) &&
        (e.machines === undefined || isMachineSet(e.machines, machines))
      );
    case "job.dispatched":
      return (
        isOnMachine &&
        isCount(e.backlog) &&
        isExponent(e.class ?? 0) &&
        (e.cost === undefined || isAmount(e.cost)) &&
        (e.service === undefined || isLength(e.service))
      );
    case "work.started":
    case "plan.started":
    case "plan.finished":
    case "job.shelved":
    case "plan.shelved":
      return isOnMachine;
    case "work.stopped":
    case "plan.stopped":
      return isOnMachine && isOneOf(STOP_CAUSES, e.cause) && isCount(e.remaining);
    case "job.completed":
      return isOnMachine && isLength(e.flow) && isWeight(e.weight);
    case "job.rejected":
      return (
        (isOnMachine || (e.machine === undefined && isCount(e.job))) &&
        isLength(e.size) &&
        isWeight(e.weight) &&
        isOneOf(REJECTION_REASONS, e.reason) &&
        [e.value, e.limit].every(isAmount)
      );
    case "plan.dropped":
      return isOnMachine && isOneOf(REJECTION_REASONS, e.reason);
    case "chart.moved":
      return isOneOf(CHART_STATES, e.from) && isOneOf(CHART_STATES, e.to) && isOneOf(CHART_CAUSES, e.cause);
    case "phase.started":
      return (
        isCount(e.phase) &&
        isExponent(e.level) &&
        [e.estimate, e.before, e.carried, e.charged, e.quota].every(isAmount)
      );
    case "phase.ended":
      return (
        isCount(e.phase) &&
        isOneOf(PHASE_ENDINGS, e.ending) &&
        isExponent(e.nextLevel) &&
        [e.value, e.limit, e.arrived, e.rejected].every(isAmount)
      );
    case "stack.pushed":
    case "stack.popped":
      return isCount(e.phase) && isExponent(e.level) && isAmount(e.weight);
    case "machine.failed":
    case "machine.recovered":
      return isMachine;
    default:
      return e.type === "run.ended";
  }
}
