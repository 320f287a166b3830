import type { RunEvent } from "../../machines/events.ts";
import type { FieldValues } from "../log/event-fields.ts";

/** Whether two events have the same fields and values. A field that is undefined counts as absent. */
export function isSameEvent(a: RunEvent, b: RunEvent): boolean {
  const [first, second] = [a, b] as unknown as [FieldValues, FieldValues];
  let unmatched = 0;
  for (const key in first) {
    const value = first[key];
    if (value === undefined) continue;
    if (!isSameValue(value, second[key])) return false;
    unmatched--;
  }
  for (const key in second) if (second[key] !== undefined) unmatched++;
  return unmatched === 0;
}

export function isSameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
  return a.every((part, i) => isSameValue(part, b[i]));
}
