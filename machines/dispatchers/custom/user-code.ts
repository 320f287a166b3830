import { ClockOverflow, IllegalMove } from "../../errors.ts";
import type { Rejection } from "../../events.ts";

export const BY_POLICY: Rejection = { reason: "policy", value: 0, limit: 0 };

/** Calls a user's code, and turns whatever it throws into an illegal move. */
export function callUserCode<Answer>(method: string, call: () => Answer): Answer {
  try {
    const answer = call();
    // A promise is refused as an answer, so its own failure must not end the process later.
    if (answer instanceof Promise) answer.catch(() => {});
    return answer;
  } catch (cause) {
    // These come from the run, when the code asks something of it.
    if (cause instanceof IllegalMove || cause instanceof ClockOverflow) throw cause;
    const move = `${method} threw ${String(cause)}${thrownAt(cause)}.`;
    throw new IllegalMove(move, "A policy must answer every question.", { cause });
  }
}

/** Describes a policy's answer, for an error message. */
export function describe(answer: unknown): string {
  if (answer instanceof Promise) return "a promise";
  if (typeof answer !== "object" || answer === null) return String(answer);
  if (!("id" in answer)) return "an unknown object";
  // The jobs that a policy is given are frozen, so one that is not must be a copy.
  return `${Object.isFrozen(answer) ? "" : "a copy of "}job "${String(answer.id)}"`;
}

/** The file and line at the top of an error's stack, since the command prints no more of it. */
function thrownAt(error: unknown): string {
  const place = error instanceof Error && /^\s+at .*?([^/\\ (]+):(\d+):\d+\)?$/m.exec(error.stack ?? "");
  return place ? ` (${place[1]}, line ${place[2]})` : "";
}
