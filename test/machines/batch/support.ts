import { listMachines } from "../../../machines/machine-set.ts";

/** Each job's start, processors, fate and end, in ticks and in order of arrival. */
export function scheduleOf(events) {
  const jobs = [];
  for (const event of events) {
    const { type, job, time } = event;
    if (type === "job.arrived") jobs[job] = {};
    if (type === "job.allocated")
      Object.assign(jobs[job], { start: time, machines: listMachines(event.machines) });
    if (type === "job.completed" || type === "job.rejected")
      Object.assign(jobs[job], { fate: event.reason ?? "completed", end: time });
  }
  return jobs;
}

export const startsOf = (events) => scheduleOf(events).map(({ start }) => start);

/** Jobs written as [release, size, processors, other fields]. */
export function batchStory(policy, cluster, jobs) {
  const list = jobs.map(([release, size, processors, more]) => ({ release, size, processors, ...more }));
  const shape = typeof cluster === "number" ? { machines: cluster } : cluster;
  return { ...shape, resolution: 1, policy, workload: { jobs: list } };
}
