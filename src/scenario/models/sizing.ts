import type { ClusterShape } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount, formatShare } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import type { Trace } from "../../workload/workload.ts";
import type { ValidScenario } from "../schema.ts";

// These are the parts of choosing a cluster's size that the models share.

export const ONE_MACHINE: ClusterShape = { machines: 1, groups: [] };

const LISTED_GROUPS = 12;

export const LOAD_REMEDY = "--load 0.9 picks a machine count that keeps it busy but stable.";

/** The cluster of the scenario's own groups, if it has any. */
export function listedCluster({ groups }: ValidScenario): ClusterShape | undefined {
  return groups && { machines: groups.reduce((sum, { count }) => sum + count, 0), groups };
}

/** A copy with only the keys of a log's header, in the header's order. */
export function loggedCluster({ machines, groups, slots }: ClusterShape): ClusterShape {
  return {
    machines,
    groups: groups.map(({ name, count, speed }) => ({ name, count, speed })),
    ...(slots && { slots }),
  };
}

export function unsizedError({ workload }: ValidScenario, noun: string): InputError {
  const remedy = workload.generate
    ? "Add machines or groups to the scenario, or give --machines N."
    : "Give --machines N, or --load 0.9 to pick the count for that load.";
  return new InputError(`The input does not say how many ${noun}s there are.`, remedy);
}

export function closestCountNotice({ machines }: ClusterShape, noun: string, load: number): string {
  return `Using ${formatCount(machines, noun)}, the count closest to a load of ${load}.`;
}

/** The sizes of groups that the input only names. Waits depend on them, so the user must see them. */
export function guessedGroupsNotices(
  scenario: Pick<ValidScenario, "groups">,
  trace: Trace | undefined,
  { groups }: ClusterShape,
): string[] {
  if (!trace?.areGroupsGuessed || scenario.groups) return [];
  const sizes = groups
    .slice(0, LISTED_GROUPS)
    .map(({ name, count }) => `${formatCount(count)} in ${quoted(name)}`);
  if (groups.length > LISTED_GROUPS)
    sizes.push(`and ${formatCount(groups.length - LISTED_GROUPS, "more group")}`);
  return [
    `The partitions' sizes are guessed from their jobs: ${sizes.join(", ")}. A scenario's groups can state them.`,
  ];
}

/** Every policy does badly on an overloaded cluster, so a run on one says little about any of them. */
export function overloadNotices(load: number): string[] {
  return load > 1.05 ? [`The cluster is overloaded (offered load ${formatShare(load)}). ${LOAD_REMEDY}`] : [];
}
