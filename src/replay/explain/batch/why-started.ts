import type { JobAllocated } from "../../../../machines/events.ts";
import { gpusOf, PartitionAt } from "../../../analysis/state/partition-at.ts";
import { partitionOf } from "../../../analysis/state/partitions.ts";
import type { ClusterState } from "../../../analysis/state/state.ts";
import { processorsInWords, START_IN_WORDS } from "../../../analysis/wording/vocabulary.ts";
import { formatCount } from "../../../base/format.ts";
import { idInWords, type Ruler } from "../../../base/ruler.ts";

/** Why a batch job started when it did. `state` is the cluster just before that. */
export function whyStarted(state: ClusterState, event: JobAllocated, ruler: Ruler): string {
  const opening = `Started on ${processorsInWords(event.machines)}: ${START_IN_WORDS[event.cause]}.`;
  const partition = partitionOf(state, event.job);
  const job = partition?.queue.get(event.job);
  const shadow = partition && new PartitionAt(state, partition, event.time).loggedShadow;
  if (!job || !shadow || event.cause === "head") return opening;
  const head = `The head, job ${idInWords(shadow.head.arrival.id)}, was due at ${ruler.moment(shadow.start)}`;
  const gpus =
    gpusOf(job) > 0 && shadow.extraGpus < Infinity
      ? ` Of ${formatCount(shadow.extraGpus, "GPU")} spare, it took ${formatCount(gpusOf(job))}.`
      : "";
  return event.cause === "ends-by-shadow"
    ? `${opening} ${head}, and this job's request ran only until ${ruler.moment(event.time + job.requested)}.`
    : `${opening} ${head} and would leave ${formatCount(shadow.extra)} spare, of which this job took ${formatCount(job.processors)}.${gpus}`;
}
