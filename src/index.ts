export type { ClientSettings } from "../machines/clients/settings.ts";
export type * from "../machines/dispatchers/custom/batch-scheduler.ts";
export type { PolicyParameters } from "../machines/dispatchers/custom/common.ts";
export type { OwnPolicy } from "../machines/dispatchers/custom/own-policy.ts";
export type * from "../machines/dispatchers/custom/policy.ts";
export { phaseChart } from "../machines/dispatchers/phases/chart.ts";
export type * from "../machines/events.ts";
export type { JobDetails } from "../machines/job-details.ts";
export type { MachineSet } from "../machines/machine-set.ts";
export type { PolicySettings, Setup } from "../machines/setup.ts";
export type { Traffic, TrafficBin } from "./analysis/requests/traffic.ts";
export type {
  GroupWait,
  Payer,
  Recovery,
  RequestFigures,
  Statistics,
  Summary,
  WhoPays,
} from "./analysis/summary/summary.ts";
export * from "./api/advise.ts";
export type { PolicyOption, RunOptions } from "./api/arguments.ts";
export * from "./api/compare.ts";
export * from "./api/diagnose.ts";
export * from "./api/logs.ts";
export * from "./api/runs.ts";
export * from "./api/shrink.ts";
export { InputError } from "./base/errors.ts";
export type { Input } from "./scenario/prepare.ts";
export type { Scenario } from "./scenario/schema.ts";
export type { Settings } from "./scenario/settings.ts";
export type { TraceOptions } from "./workload/traces/options.ts";
