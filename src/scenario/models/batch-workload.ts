import type { BatchPolicy, ClusterShape } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { withCounts } from "../../workload/cluster-size.ts";
import { offeredLoad } from "../../workload/workload.ts";
import type { ValidScenario } from "../schema.ts";
import { JobScan, ONE_JOB_REMEDY } from "./job-scan.ts";
import type { Offered, Runnable } from "./model-rules.ts";
import { overloadNotices } from "./sizing.ts";

/** Leaves out the jobs that a batch policy cannot run, and adds the processors that the record or a capacity rule needs. */
export function runnableBatch(
  { scenario, cluster, workload, origin }: Offered,
  policy: BatchPolicy,
): Runnable {
  refuseOutagesAndSpeeds(scenario, cluster, policy);
  const scan = new JobScan(
    cluster,
    scenario,
    policy,
    new Timescale({ resolution: scenario.resolution, origin }),
  );
  for (const job of workload.jobs()) scan.add(job);
  if (scan.jobs > 0 && scan.omitted.length === scan.jobs) throw scan.nothingToRun();

  scan.refuseGpuOverlap();

  const mostCapacity = scenario.site?.capacity.reduce(
    (most, { processors }) => Math.max(most, processors),
    0,
  );
  const needed = scan.overlaps?.map(({ peak }) => peak) ?? scan.counts.map(() => mostCapacity ?? 0);
  const added = needed.map((count, i) => Math.max(0, count - scan.counts[i]!));
  const isGrown = added.some((count) => count > 0);
  const grown = isGrown
    ? withCounts(
        cluster,
        scan.counts.map((count, i) => count + added[i]!),
      )
    : cluster;
  if (grown.machines > LIMITS.machines) {
    const problem = `The recorded starts need ${formatCount(grown.machines)} processors, and the limit is ${formatCount(LIMITS.machines)}.`;
    throw new InputError(problem, "Check that the starts and the run times are in the same unit.");
  }
  const growth = !scan.overlaps
    ? `A capacity rule gives ${formatCount(grown.machines, "processor")}, and the cluster has ${formatCount(cluster.machines)}. ` +
      "It has the greater number while that rule holds."
    : `The record has up to ${formatCount(grown.machines, "processor")} in use, and the cluster has ` +
      `${formatCount(cluster.machines)}. The rest were added, so that every job starts as recorded.`;
  // A low load gets no notice, since bursts and wide jobs can queue for hours however low the mean is.
  const isLoadOpen = scenario.workload.trace && scenario.load === undefined;
  const overload = isLoadOpen ? overloadNotices(offeredLoad(scan.demand, cluster)) : [];
  return {
    cluster: grown,
    workload: isGrown || scan.omitted.length > 0 ? scan.remaining(workload, grown) : workload,
    added: isGrown ? added : undefined,
    notices: [...wideOptionNotices(scenario), ...scan.notices(), ...(isGrown ? [growth] : []), ...overload],
  };
}

function refuseOutagesAndSpeeds(
  { outages }: ValidScenario,
  { groups }: ClusterShape,
  { name }: BatchPolicy,
): void {
  const feature = outages.length > 0 ? "outages" : groups.some(({ speed }) => speed !== 1) && "speeds";
  if (!feature) return;
  const problem = `The batch policy ${name} cannot simulate ${feature}.`;
  throw new InputError(problem, `Remove the ${feature}, ${ONE_JOB_REMEDY}`);
}

/** Tells the user if the trace was read in a way that leaves no job wider than one processor. */
function wideOptionNotices({ workload: { trace } }: ValidScenario): string[] {
  if (trace?.wide !== "split" && trace?.wide !== "scale") return [];
  return [
    `With --wide ${trace.wide} every job takes one processor. Leave it out to simulate the jobs at their real widths.`,
  ];
}
