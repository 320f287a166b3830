import type { AnyStateMachine } from "xstate";
import { phaseChart } from "./dispatchers/phases/chart.ts";
import { hasPhases, isService, type Setup } from "./setup.ts";
import { thresholdMachine } from "./threshold.ts";
import type { ThresholdChartName } from "./threshold-charts.ts";

export type ChartName = "phases" | ThresholdChartName;

const IS_USED_BY: Readonly<Record<ChartName, (setup: Setup) => boolean>> = {
  phases: ({ policy }) => hasPhases(policy),
  codel: ({ policy }) => isService(policy) && policy.serve === "codel",
  throttle: ({ clients }) => clients?.throttle !== undefined,
};

const CHART_NAMES = Object.keys(IS_USED_BY) as readonly ChartName[];

/** The state charts that move in a run. */
export const chartsOf = (setup: Setup): ChartName[] => CHART_NAMES.filter((name) => IS_USED_BY[name](setup));

export const chartMachine = (name: ChartName): AnyStateMachine =>
  name === "phases" ? phaseChart : thresholdMachine(name);
