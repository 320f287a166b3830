import type { PartitionState } from "../../../analysis/state/state.ts";
import type { OpenRun } from "./open-run.ts";

/** The partition of a batch run's chosen processor, as it stands at the cursor. */
export function chosenPartition({ player, machine }: OpenRun): PartitionState {
  return player.moment.value.state.partitions.find(({ range }) => machine.value <= range[1])!;
}
