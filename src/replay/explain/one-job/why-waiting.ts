import { liveQueues, remainingTicks } from "../../../analysis/state/queues.ts";
import type { ClusterState, HeldJob, MachineState } from "../../../analysis/state/state.ts";
import { formatCount } from "../../../base/format.ts";
import { classInWords, idInWords, precise } from "../../../base/ruler.ts";
import type { Context } from "../lifecycle.ts";

/** Why a machine that holds a job is, at the state's moment, not working on it. */
export function whyWaiting(
  { state, policy, ruler }: Context<"one-job">,
  machine: MachineState,
  job: HeldJob,
): string {
  const { real } = machine;
  const served = real.running === undefined ? undefined : real.jobs.get(real.running);
  if (!served) return machine.up ? "the machine was idle" : "the machine was down";
  const other = `job ${idInWords(served.arrival.id)}`;

  if (policy.name === "a") return underProcessJob(state, machine, job, served);
  if (policy.name === "custom") return `the custom policy served ${other}`;
  if (policy.serve === "follow-plan") return underFollowPlan(machine, job, served);
  if (policy.serve === "fifo") return `${olderJobs(real.jobs.values(), job)} stood ahead of it`;
  const perWeight = (held: HeldJob): string =>
    ruler.length(remainingTicks(real, held, state.time) / held.arrival.weight);
  return `${other} went first by work left per weight: ${perWeight(served)}, against ${perWeight(job)}`;
}

function underProcessJob(state: ClusterState, machine: MachineState, job: HeldJob, served: HeldJob): string {
  if (job.shelved && !served.shelved) return "it was shelved, and the live queues go first";
  if (job.shelved) return `${olderJobs(machine.real.jobs.values(), job)} stood ahead of it on the shelf`;
  const queues = liveQueues(state, machine, state.time);
  const own = queues.find(({ jobClass }) => jobClass === job.jobClass);
  const other = queues.find(({ isServed }) => isServed);
  if (!own || !other) return `the machine served job ${idInWords(served.arrival.id)}`;
  if (own === other) return `${olderJobs(own.jobs, job)} stood ahead of it in ${classInWords(own.jobClass)}`;
  return (
    `${classInWords(other.jobClass)} went before its ${classInWords(own.jobClass)} on load/β^k: ` +
    `${precise(other.score)}, against ${precise(own.score)}`
  );
}

function underFollowPlan({ plan }: MachineState, job: HeldJob, served: HeldJob): string {
  const [own, other] = [job, served].map(({ jobClass }) => classInWords(jobClass ?? Infinity));
  if (own === other) {
    const why =
      served.level === job.level
        ? "it arrived earlier"
        : `its level was lower: ${served.level}, against ${job.level}`;
    return `job ${idInWords(served.arrival.id)} went first in ${own}, since ${why}`;
  }
  const planned = plan?.running === undefined ? undefined : plan.jobs.get(plan.running);
  const why = planned?.jobClass === served.jobClass ? "which the plan was running" : "the densest there";
  return `${other}, ${why}, went before its ${own}`;
}

function olderJobs(queue: Iterable<HeldJob>, { arrival }: HeldJob): string {
  let count = 0;
  for (const held of queue) if (held.arrival.job < arrival.job) count++;
  return formatCount(count, "older job");
}
