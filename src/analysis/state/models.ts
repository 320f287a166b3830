import type { JobArrived } from "../../../machines/events.ts";
import { type Model, modelOf, type PolicyOf } from "../../../machines/models.ts";
import {
  type PolicySettings,
  partitionsOf,
  type Setup,
  serversOf,
  usesSite,
} from "../../../machines/setup.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { type MachineMoment, machineMoment } from "./machine-moment.ts";
import { type PartitionMoment, partitionMoment } from "./partition-moment.ts";
import { batchJobOf } from "./partitions.ts";
import { type SiteMoment, siteMoment } from "./site-moment.ts";
import { SiteState } from "./site-state.ts";
import { type ClusterState, unusedMachines } from "./state.ts";

/** Where the state of one model's cluster keeps its jobs. */
interface StateModel<Policy> {
  /** The places that can hold a job, before any does. */
  empty(setup: Setup, policy: Policy): Partial<Pick<ClusterState, "machines" | "partitions" | "site">>;
  /** Finds a job that has been dispatched or queued. `machine` is the one that the event about it names. */
  arrivalOf(state: ClusterState, job: number, machine: number | undefined): JobArrived | undefined;
  /** What those places hold, in the input's unit and clock. */
  moment(
    state: ClusterState,
    tick: number,
    timescale: Timescale,
  ): { machines: MachineMoment[]; partitions?: PartitionMoment[]; site?: SiteMoment };
}

/** A server keeps its jobs as any other machine does. */
const ON_MACHINES: StateModel<PolicySettings> = {
  empty: (setup, { name }) => ({ machines: unusedMachines(serversOf(setup).machines, name === "b") }),
  arrivalOf({ machines }, job, number) {
    const machine = number === undefined ? undefined : machines[number];
    return (machine?.real.jobs.get(job) ?? machine?.plan?.jobs.get(job))?.arrival;
  },
  moment: (state, tick, timescale) => ({
    machines: state.machines.map((_, number) => machineMoment(state, number, tick, timescale)),
  }),
};

const STATE_MODELS: { readonly [Of in Model]: StateModel<PolicyOf<Of>> } = {
  "one-job": ON_MACHINES,
  service: ON_MACHINES,
  batch: {
    empty: (setup, { order }) => ({
      partitions: partitionsOf(setup).map((range, i) => ({
        range,
        order,
        added: setup.added?.[i] ?? 0,
        free: range[1] - range[0] + 1,
        queue: new Map(),
        running: new Map(),
        shadow: undefined,
      })),
      site: usesSite(setup) ? new SiteState(setup) : undefined,
    }),
    arrivalOf: (state, job) => batchJobOf(state, job)?.arrival,
    moment: (state, tick, timescale) => ({
      machines: [],
      partitions: state.partitions.map((_, number) => partitionMoment(state, number, tick, timescale)),
      ...(state.site && { site: siteMoment(state, tick, timescale) }),
    }),
  },
};

export const stateModelOf = ({ policy }: Setup): StateModel<PolicySettings> => STATE_MODELS[modelOf(policy)];
