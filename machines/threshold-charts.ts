/** One of a chart's two states. */
interface ThresholdState<Name extends string = string> {
  readonly name: Name;
  readonly description: string;
  /** Names the transition that enters the state. */
  readonly cause: string;
  /** The relation between the value and the limit that holds on entering it. */
  readonly relation: string;
}

/** A chart of two states, which moves when a measured value crosses a limit. */
export interface ThresholdChart {
  readonly title: string;
  /** The event that brings a new measurement. */
  readonly event: string;
  /** What is measured, and what it is held against, as they are named in a sentence. */
  readonly value: string;
  readonly limit: string;
  /** Whether those two are lengths of time, in time units. */
  readonly isTime: boolean;
  /** The chart starts in the first state, and is in the second while `isTripped` holds. */
  readonly states: readonly [ThresholdState, ThresholdState];
  isTripped(value: number, limit: number): boolean;
}

/** Every state chart besides the phase chart. The log, the drawings and the wording all derive from this. */
export const THRESHOLD_CHARTS = {
  codel: {
    title: "CoDel",
    event: "window.ended",
    value: "the last window's least wait",
    limit: "the target",
    isTime: true,
    states: [
      { name: "normal", description: "Normal", cause: "wait-within-target", relation: "≤" },
      { name: "overloaded", description: "Overloaded", cause: "wait-above-target", relation: ">" },
    ],
    isTripped: (leastWait, target) => leastWait > target,
  },
  throttle: {
    title: "The throttle",
    event: "tokens.changed",
    value: "the count of tokens",
    limit: "half of a full bucket",
    isTime: false,
    states: [
      { name: "open", description: "Open: clients retry", cause: "above-half", relation: ">" },
      { name: "closed", description: "Closed: no retries", cause: "at-most-half", relation: "≤" },
    ],
    isTripped: (tokens, half) => tokens <= half,
  },
} as const satisfies Record<string, ThresholdChart>;

export type ThresholdChartName = keyof typeof THRESHOLD_CHARTS;

export type ThresholdStateName = (typeof THRESHOLD_CHARTS)[ThresholdChartName]["states"][number]["name"];

export const THRESHOLD_CHART_NAMES = Object.keys(THRESHOLD_CHARTS) as readonly ThresholdChartName[];

export const THRESHOLD_STATES: readonly ThresholdStateName[] = Object.values(THRESHOLD_CHARTS).flatMap(
  ({ states }) => states.map(({ name }) => name),
);
