import {
  PHASE_ENDINGS,
  type PhaseEnding,
  REJECTION_REASONS,
  type RejectionReason,
  type RunEvent,
} from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { InvariantChecker } from "../../analysis/invariants/checker.ts";
import { INVARIANTS, type Invariant } from "../../analysis/invariants/invariant.ts";
import { Outcomes } from "../../analysis/jobs/outcomes.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { suggest } from "../../base/suggest.ts";

/** What a smaller case must still show. */
export type Goal =
  | { readonly reason: RejectionReason }
  | { readonly ending: PhaseEnding }
  | { readonly flowAbove: number }
  | { readonly waitAbove: number }
  | { readonly invariant: Invariant | "any" };

/** Returns a test to put to each event of one run, which passes at the event that shows the goal. */
export function watcherFor(goal: Goal, setup: Setup): (event: RunEvent) => boolean {
  if ("reason" in goal) return (event) => event.type === "job.rejected" && event.reason === goal.reason;
  if ("ending" in goal) return (event) => event.type === "phase.ended" && event.ending === goal.ending;
  if ("flowAbove" in goal) {
    const timescale = new Timescale(setup);
    return (event) => event.type === "job.completed" && timescale.units(event.flow) > goal.flowAbove;
  }
  if ("waitAbove" in goal) {
    const [outcomes, timescale] = [new Outcomes(setup), new Timescale(setup)];
    return (event) => {
      const ended = outcomes.add(event);
      return ended?.outcome === "completed" && timescale.units(ended.wait) > goal.waitAbove;
    };
  }
  const checker = new InvariantChecker(setup);
  return (event) => {
    checker.add(event);
    return checker.violation !== undefined && ["any", checker.violation.invariant].includes(goal.invariant);
  };
}

/** The goal in words. One that names nothing known is refused. */
export function describeGoal(goal: Goal): string {
  if ("reason" in goal)
    return `a job rejected as ${known("rejection reason", goal.reason, REJECTION_REASONS)}`;
  if ("ending" in goal) return `a phase that ends by ${known("phase ending", goal.ending, PHASE_ENDINGS)}`;
  if ("flowAbove" in goal) return `a flow above ${goal.flowAbove}`;
  if ("waitAbove" in goal) return `a wait above ${goal.waitAbove}`;
  if (goal.invariant === "any") return "a broken invariant";
  return `a breach of the invariant ${known("invariant", goal.invariant, Object.keys(INVARIANTS))}`;
}

function known(what: string, word: string, words: readonly string[]): string {
  if (words.includes(word)) return word;
  throw new InputError(`There is no ${what} ${quoted(word)}.`, suggest(word, words));
}
