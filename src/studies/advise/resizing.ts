import type { ClusterShape } from "../../../machines/setup.ts";
import type { Input } from "../../scenario/prepare.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { withTimesResolved } from "../../scenario/times.ts";
import { resize } from "../../workload/cluster-size.ts";
import { ratesOf } from "../../workload/generate/generate.ts";
import type { Candidate } from "../trials/candidate.ts";

/** The settings that give a candidate another number of machines, and the same jobs. */
export type Resizing = (machines: number) => Settings;

export function resizingOf(input: Input, candidate: Candidate): Resizing {
  const { setup } = candidate.run;
  const pinned = pinnedRates(input, candidate);
  // A count alone is shared out as the input states, and partitions sized by their peaks or by a load are not.
  const isAsStated =
    setup.groups.length < 2 ||
    countsOf(candidate.with({ machines: setup.machines }).run.setup) === countsOf(setup);
  return (machines) => ({
    ...pinned,
    ...(isAsStated || machines < setup.groups.length
      ? { machines }
      : { groups: resize(setup, machines).groups }),
  });
}

const countsOf = ({ groups }: ClusterShape): string => groups.map(({ count }) => count).join();

/** A load would follow the cluster: it sets the rate of generated jobs, and the machine count for any others. */
function pinnedRates(input: Input, { settings, run }: Candidate): Settings {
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
