/** The order of what happens within one tick. */
export const Stage = { work: 0, deadline: 1, outage: 2, replan: 3, arrival: 4, start: 5 } as const;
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
