export const INVARIANTS = {
  service: "Each job has one outcome, and a completed job got exactly its size, where it was eligible.",
  "no-idling": "A machine runs one job at a time, and never idles while it is up and holds one.",
  "load-limit": "Every live load is at most α·T.",
  "stack-order": "The stack's levels rise strictly towards the top, and stay below the current level.",
  "rejected-share":
    "Rejected weight stays within 24·ε with default constants, and within a shedder's budget.",
  "rejected-work": "The work that a shedder rejects stays within its work budget.",
  patience: "Under b no job stays longer than K·T, and under a timeout no longer than that.",
  "stand-in": "A stand-in answers for a completed job that the plan has just rejected, and weighs no more.",
  processors: "A batch job takes the lowest free processors of its partition, and none is held twice.",
  "queue-order": "Under fcfs and easy the head starts as soon as it fits, and only a backfill overtakes it.",
  backfill: "Under easy no backfill delays the head. Under site rules, every job that can backfill does.",
  joining: "A job joins the queue when its eligible time and one of the holds say, and starts no sooner.",
  capacity: "A job starts only in processors that the capacity leaves free.",
  gpus: "The running jobs hold no more GPUs than the cluster has.",
  maintenance: "No job starts whose requested time overlaps maintenance.",
  limits: "No start takes a user or a queue that has something running past its limit.",
  "fair-share": "Under fair share no job starts as the head before that of a user with less usage.",
  booking:
    "Under conservative every job is booked and no booking slips. Under recorded the trace's starts hold.",
  slots: "A slot runs one job to its end, and none is free while its server is up and a job waits there.",
  "serve-order": "A free slot takes the job that the server's order puts first.",
  "server-limits": "A server rejects exactly the jobs that its cap, maxWait, timeout and CoDel say.",
  clients: "An attempt times out, is cancelled and is retried exactly when the clients' settings say.",
  throttle: "The throttle is closed exactly while at most half of its tokens remain.",
} as const;

export type Invariant = keyof typeof INVARIANTS;

export class InvariantError extends Error {
  constructor(
    readonly invariant: Invariant,
    message: string,
  ) {
    super(message);
  }
}

/** Limits are compared with this much slack, since the checker rounds in its own way. */
export const SLACK = 1 + 1e-9;

export function ensure(holds: boolean, message: string, invariant: Invariant = "service"): asserts holds {
  if (!holds) throw new InvariantError(invariant, message);
}
