import { type ClusterShape, statedCluster } from "../../../machines/setup.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { withTimesResolved } from "../../scenario/times.ts";
import { resize } from "../../workload/cluster-size.ts";
import { ratesOf } from "../../workload/generate/generate.ts";
import type { Candidate } from "../trials/candidate.ts";

/** The settings that give a candidate another number of machines, and the same jobs. */
export interface Resizing {
  (machines: number): Settings;
  /** Those among them that keep the jobs as they are. */
  readonly sameJobs: Settings;
}

export function resizingOf(candidate: Candidate): Resizing {
  const { setup, workload } = candidate.run;
  const cluster = statedCluster(setup);
  const { gpus, groups } = setup;
  const processors = groups.length > 0 ? groups.map(({ count }) => count) : [cluster.machines];
  // A job that is too wide for today's cluster would otherwise return on a larger one.
  const widest = withSettings(candidate.input.scenario, candidate.settings).widest ?? { processors, gpus };
  const sameJobs = workload.omitted?.length ? { widest } : {};
  const pinned = { ...pinnedRates(candidate), ...sameJobs, ...(gpus !== undefined && { gpus }) };
  // A count alone is shared out as the input states, and partitions sized by their peaks or by a load are not.
  const isAsStated =
    groups.length < 2 ||
    countsOf(candidate.with({ ...pinned, machines: cluster.machines }).run.setup) === countsOf(cluster);
  const resized = (machines: number): Settings => ({
    ...pinned,
    ...(isAsStated || machines < groups.length ? { machines } : { groups: resize(cluster, machines).groups }),
  });
  return Object.assign(resized, { sameJobs });
}

const countsOf = ({ groups }: ClusterShape): string => groups.map(({ count }) => count).join();

/** A load would follow the cluster: it sets the rate of generated jobs, and the machine count for any others. */
function pinnedRates({ input, settings, run }: Candidate): Settings {
  const { workload, load } = withTimesResolved(withSettings(input.scenario, settings), input.trace).scenario;
  const unloaded = load === undefined ? {} : { load: null };
  if (!workload.generate) return unloaded;
  const stages = [workload.generate].flat();
  const { seed, unit } = run.setup;
  const pins = ratesOf(stages, { cluster: run.setup, seed, unit, load }).flatMap((rate, i) => {
    const { arrivals } = stages[i]!;
    const path = `workload.generate.${Array.isArray(workload.generate) ? `${i}.` : ""}arrivals`;
    if (rate === arrivals.rate) return [];
    return [[`${path}.rate`, rate], ...(arrivals.load === undefined ? [] : [[`${path}.load`, null]])];
  });
  return { ...unloaded, ...Object.fromEntries(pins) };
}
