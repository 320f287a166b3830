import { asRange, type MachineRange, type MachineSet, machineSet } from "../../../machines/machine-set.ts";
import type { Run } from "../../scenario/run.ts";
import type { JobSpec } from "../../workload/workload.ts";

/**
 * A service as the bounds see it: each slot is a machine. Any schedule of the service is one of that cluster, so its
 * bounds hold. Outages are left out, which can only lower a bound. Any other run is returned as it is.
 */
export function slotsAsMachines(run: Run): Run {
  const { slots, ...setup } = run.setup;
  if (slots === undefined) return run;
  const slotsOf = (machines: MachineSet): MachineSet =>
    machineSet(
      machines.map(asRange).map(([first, last]): MachineRange => [first * slots, (last + 1) * slots - 1]),
    );
  function* jobs(): Generator<JobSpec> {
    for (const job of run.workload.jobs())
      yield job.machines ? { ...job, machines: slotsOf(job.machines) } : job;
  }
  const groups = setup.groups.map((group) => ({ ...group, count: group.count * slots }));
  return {
    ...run,
    setup: { ...setup, machines: setup.machines * slots, groups, outages: [] },
    workload: Object.create(run.workload, { jobs: { value: jobs } }),
  };
}
