import { PartitionAt } from "../../../analysis/state/partition-at.ts";
import type { OpenRun } from "./open-run.ts";

/** The partition of a batch run's chosen processor, as it stands at the cursor. */
export function chosenPartition({ player, machine }: OpenRun): PartitionAt {
  const { state, tick } = player.moment.value;
  return new PartitionAt(state, state.partitions.find(({ range }) => machine.value <= range[1])!, tick);
}
