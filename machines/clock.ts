/** What happens within one instant, in order. Arrivals come between outages and starts. */
export const Stage = { work: 0, deadline: 1, outage: 2, replan: 3, arrival: 4, start: 5 } as const;
export type Stage = (typeof Stage)[keyof typeof Stage];

export interface Alarm {
  /** Infinity turns it off. An alarm that has fired fires again unless it is set anew. */
  set(tick: number): void;
}

/** Simulated time. */
export interface Clock {
  readonly now: number;
  /**
   * A new alarm, turned off. Of those due at one tick the earliest stage fires first, then the lowest rank.
   * `fire` is told the rank, so that thousands of alarms can share one function.
   */
  alarm(stage: Stage, rank: number, fire: (rank: number) => void): Alarm;
}
