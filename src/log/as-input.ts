import { formatMachines } from "../../machines/machine-set.ts";
import type { Setup } from "../../machines/setup.ts";
import { Timescale } from "../../machines/timescale.ts";
import { located } from "../errors.ts";
import type { ByteSource } from "../io/source.ts";
import { JobTable } from "../workload/job-table.ts";
import type { Input } from "../workload/prepare.ts";
import type { Scenario } from "../workload/scenario/schema.ts";
import { validateScenario } from "../workload/scenario/validate.ts";
import type { Trace } from "../workload/workload.ts";
import { LogReader } from "./reader.ts";

/** The scenario that a run was made from, but for its jobs. Constants that were derived are left to be derived. */
export function scenarioOf(setup: Setup): Omit<Scenario, "workload"> {
  const { machines, groups, outages, unit, resolution, norm, seed } = setup;
  const constants: Record<string, unknown> = { ...setup.policy };
  // shed-largest takes ε as another name for its budget.
  const chosen = setup.chosen.map((key) => [key, constants[key] ?? constants.budget]);
  return {
    ...(groups.length > 0 ? { groups: [...groups] } : { machines }),
    outages: outages.map((outage) => ({ ...outage, machines: formatMachines(outage.machines) })),
    unit,
    resolution,
    norm,
    seed,
    policy: { name: setup.policy.name, ...Object.fromEntries(chosen) },
  };
}

/** A log as something to run again: its settings, and its arrivals as the workload. */
export async function logAsInput(source: ByteSource): Promise<Input> {
  const reader = new LogReader(source);
  const table = new JobTable();
  let setup!: Setup;
  let timescale!: Timescale;
  for await (const { events } of reader.batches()) {
    for (const event of events) {
      if (event.type === "run.started") [setup, timescale] = [event.setup, new Timescale(event.setup)];
      if (event.type !== "job.arrived") continue;
      const { id, time, size, weight, machines } = event;
      table.add({ id, release: timescale.timeAt(time), size: timescale.units(size), weight, machines });
    }
  }

  const place = { file: source.name };
  const { skipped, fingerprint } = setup.workload;
  const read = table.toTrace({ unit: setup.unit, cluster: undefined, skipped, notices: reader.notices });
  const trace: Trace = {
    unit: read.unit,
    demand: read.demand,
    cluster: read.cluster,
    notices: read.notices,
    on(cluster) {
      const workload = located(
        () => read.on(cluster),
        () => place,
      );
      // The same jobs keep their fingerprint, so that running a log as it is writes that log again.
      return reader.isComplete ? { ...workload, fingerprint, jobs: () => workload.jobs() } : workload;
    },
  };
  const scenario = validateScenario({ ...scenarioOf(setup), workload: { trace: source.name } }, () => place);
  return { scenario, trace, locate: () => place };
}
