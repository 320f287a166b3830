export const INVARIANTS = {
  service: "Each job has one outcome, and a completed job got exactly its size on one eligible machine.",
  "no-idling": "A machine runs one job at a time, and never idles while it is up and holds one.",
  "load-limit": "Every live load is at most α·T.",
  "stack-order": "The stack's levels rise strictly towards the top, and stay below the current level.",
  "rejected-share":
    "Rejected weight stays within 24·ε with default constants, and within shed-largest's budget.",
  patience: "Under b no job stays longer than K·T, and under a timeout no longer than that.",
} as const;

export type Invariant = keyof typeof INVARIANTS;

export class Broken extends Error {
  constructor(
    readonly invariant: Invariant,
    message: string,
  ) {
    super(message);
  }
}

/** Limits are compared with this much slack, since the checker rounds in its own way. */
export const SLACK = 1 + 1e-9;
