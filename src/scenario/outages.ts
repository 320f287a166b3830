import { countMachines, listMachines } from "../../machines/machine-set.ts";
import { type ClusterShape, hasPhases, type Outage, type Setup, speedsOf } from "../../machines/setup.ts";
import { InputError, located } from "../base/errors.ts";
import { formatCount, formatNumber } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { machineResolver, splitNames } from "../workload/machine-names.ts";
import type { Demand } from "../workload/workload.ts";
import { longestBackoff } from "./clients.ts";
import type { ResolvedScenario } from "./schema.ts";
import type { Locate } from "./validate.ts";

/** This many failures take about ten seconds to simulate. */
const SLOW_FAILURES = 1e7;

export function outagesOf({ outages }: ResolvedScenario, cluster: ClusterShape, locate: Locate): Outage[] {
  const resolve = machineResolver(cluster);
  return outages.map(({ machines: names, from, to, mttf, mttr }, index) => {
    const machines = located(
      () => resolve(splitNames(names ?? `0-${cluster.machines - 1}`)),
      () => locate(["outages", index, "machines"]),
    );
    return from === undefined ? { machines, mttf: mttf!, mttr: mttr! } : { machines, from, to: to! };
  });
}

/**
 * Refuses a run with more failures than could be simulated, and gives notice of one that will be slow.
 * A mistake in the unit of `mttf` would otherwise look like a hang.
 */
export function failureNotices(setup: Setup, demand: Demand, locate: Locate): string[] {
  const drawn = [...setup.outages.entries()].flatMap(([index, outage]) => {
    if (!("mttf" in outage)) return [];
    // Neither a stretch of uptime nor a repair is shorter than a tick.
    const [mttf, mttr] = [Math.max(outage.mttf, setup.resolution), Math.max(outage.mttr, setup.resolution)];
    return [
      { index, machines: outage.machines, cycle: outage.mttf + outage.mttr, uptime: mttf / (mttf + mttr) },
    ];
  });
  if (drawn.length === 0) return [];

  // Machines that are seldom up stretch the run, and so meet that many more failures.
  const speeds = speedsOf(setup);
  for (const { machines, uptime } of drawn)
    for (const machine of listMachines(machines)) speeds[machine]! *= uptime;
  const capacity = speeds.reduce((sum, speed) => sum + speed);
  const slowest = speeds.reduce((least, speed) => Math.min(least, speed));
  const toFinish = Math.max(demand.work / capacity, demand.work / (demand.jobs || 1) / slowest);
  const timeout = (!hasPhases(setup.policy) && setup.policy.timeout) || Infinity;
  const lastRelease = demand.lastRelease - setup.origin;
  const duration = Math.max(lastRelease, Math.min(toFinish, lastRelease + timeout)) + longestBackoff(setup);

  let failures = 0;
  for (const { index, machines, cycle } of drawn) {
    failures += (countMachines(machines) * duration) / cycle;
    if (failures > LIMITS.failures) {
      const problem = `Machines would fail more than ${formatCount(LIMITS.failures)} times, which is the limit.`;
      throw new InputError(
        problem,
        "Give mttf and mttr in the jobs' unit of time.",
        locate(["outages", index]),
      );
    }
  }
  if (failures <= SLOW_FAILURES) return [];
  const notice = `Machines may fail about ${formatNumber(Number(failures.toPrecision(1)))} times, which is slow to simulate. Are mttf and mttr in the jobs' unit of time?`;
  return [notice];
}
