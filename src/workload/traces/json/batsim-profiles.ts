import { LIMITS } from "../../../base/limits.ts";
import { quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";

export type JsonObject = Readonly<Record<string, unknown>>;

/** A delay in seconds, a repeated sequence of other profiles, or undefined if it states no duration. */
export type Profile = number | { readonly sequence: readonly string[]; readonly repeat: number } | undefined;

const DELAY_TYPES = ["delay", "DelayProfile"];
const SEQUENCE_TYPES = ["composed", "sequence", "SequentialCompositionProfile"];

/** Returns a profile's duration in seconds, NaN if it states none, or the error if it is invalid. */
export type Durations = (name: string) => number | BadRow;

/** Reads a number, which some converters write as a string. Anything else gives NaN. */
export function numberIn(value: unknown): number {
  return typeof value === "number" || (typeof value === "string" && value.trim() !== "")
    ? Number(value)
    : Number.NaN;
}

export function textIn(value: unknown): string | undefined {
  return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
}

export function readProfile({ type, delay, seq, repeat, nb }: JsonObject): Profile {
  if (DELAY_TYPES.includes(type as string)) return numberIn(delay);
  if (!SEQUENCE_TYPES.includes(type as string) || !Array.isArray(seq)) return undefined;
  // Early releases call the repeat count `nb`.
  return { sequence: seq.map((name) => textIn(name) ?? ""), repeat: numberIn(repeat ?? nb ?? 1) };
}

export function durations(profiles: ReadonlyMap<string, Profile>): Durations {
  const known = new Map<string, number | BadRow>();

  function durationOf(name: string, depth: number): number | BadRow {
    const profile = profiles.get(name);
    if (!profiles.has(name))
      return new BadRow(`There is no profile ${quoted(name)}.`, 'Define it under "profiles".');
    if (profile === undefined) return Number.NaN;
    if (typeof profile === "number")
      return profile >= 0 && Number.isFinite(profile) ? profile : broken(name, "delay");
    if (!(profile.repeat >= 0)) return broken(name, "repeat");
    if (depth > LIMITS.nesting) {
      const problem = `The profile ${quoted(name)} contains itself, or nests more than ${LIMITS.nesting} deep.`;
      return new BadRow(problem, "Correct its sequence.");
    }
    if (!known.has(name)) known.set(name, sum(name, profile.sequence, profile.repeat, depth));
    return known.get(name)!;
  }

  function sum(name: string, sequence: readonly string[], repeat: number, depth: number): number | BadRow {
    let total = 0;
    for (const part of sequence) {
      const duration = durationOf(part, depth + 1);
      if (duration instanceof BadRow) return duration;
      total += duration;
    }
    return total * repeat === Number.POSITIVE_INFINITY ? broken(name, "repeat") : total * repeat;
  }

  return (name) => durationOf(name, 0);
}

function broken(name: string, key: string): BadRow {
  return new BadRow(`The profile ${quoted(name)} has no usable "${key}".`, "Give it a number, 0 or more.");
}
