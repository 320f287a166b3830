import { located } from "../base/errors.ts";
import { JobTable } from "../workload/job-table.ts";
import { machineResolver, splitNames } from "../workload/machine-names.ts";
import type { Trace } from "../workload/workload.ts";
import type { ResolvedScenario } from "./schema.ts";
import type { Locate } from "./validate.ts";

type ListedJobs = NonNullable<ResolvedScenario["workload"]["jobs"]>;

/** The jobs that a scenario lists itself. */
export function listedJobs(jobs: ListedJobs, locate: Locate): Trace {
  function tabulate(resolve?: ReturnType<typeof machineResolver>): Trace {
    const table = new JobTable();
    for (const [index, { id, release, size, weight, machines: names, ...rest }] of jobs.entries()) {
      const machines = located(
        () => (names === undefined ? undefined : resolve?.(splitNames(names))),
        () => locate(["workload", "jobs", index, "machines"]),
      );
      const details = {
        ...rest,
        user: rest.user?.toString(),
        queue: rest.queue?.toString(),
        eligible: rest.eligible! > release ? rest.eligible : undefined,
      };
      table.add({ id: String(id ?? index + 1), release, size, weight, machines, details });
    }
    return table.toTrace({ unit: undefined, cluster: undefined, skipped: {}, notices: [] });
  }

  const unconfined = tabulate();
  if (jobs.every(({ machines }) => machines === undefined)) return unconfined;
  return { ...unconfined, on: (cluster) => tabulate(machineResolver(cluster)).on(cluster) };
}
