/** The order of what happens within one tick. */
export const Stage = {
  work: 0,
  /** The cluster gives up on a job. */
  deadline: 1,
  /** A client gives up on an attempt. */
  timeout: 2,
  outage: 3,
  replan: 4,
  arrival: 5,
  retry: 6,
  start: 7,
} as const;
export type Stage = (typeof Stage)[keyof typeof Stage];

export interface Alarm {
  /**
   * Sets the tick at which it fires, or with Infinity turns it off. An alarm fires repeatedly until it is set
   * again.
   */
  set(tick: number): void;
}

/** Simulated time. */
export interface Clock {
  readonly now: number;
  /**
   * Creates an alarm that is off. Of those due at one tick, the earliest stage fires first, and then the lowest
   * rank. `fire` is passed the rank, so that thousands of alarms can share one function.
   */
  alarm(stage: Stage, rank: number, fire: (rank: number) => void): Alarm;
}
