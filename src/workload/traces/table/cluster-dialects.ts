import { epochUnitOf } from "../placeholders.ts";
import type { Dialect } from "./dialect.ts";
import { convert } from "./numbers.ts";

/** The value of a resource in a Grid Engine category, such as `-l gpu=2,h_rt=1:00:00`. */
function resource(names: string): (category: string) => string {
  const pattern = new RegExp(`(?:^|[\\s,])(?:${names})=([^\\s,]+)`);
  // Univa writes a colon within a field as byte 255.
  return (category) => pattern.exec(category)?.[1]?.replace(/[^\w.]/g, ":") ?? "";
}

/** A job that was killed, or that ran for less than a second, may report no use. */
function wallclock(stated: string, start: string, end: string): string {
  const span = Number(end) - Number(start);
  if (Number(stated) !== 0 || !(span > 0)) return stated;
  return convert(span, epochUnitOf(Number(end)) ?? "s", "s").toFixed(3);
}

const gpusRequested = resource("n?gpus?|gpu_card|nvidia_gpu");

export const GRID_ENGINE: Dialect = {
  title: "Grid Engine accounting",
  signature: "job_number submission_time qname ru_wallclock|usage.rusage.ru_wallclock",
  names: {
    id: "job_number",
    arrayIndex: "task_number",
    release: "submission_time",
    size: "ru_wallclock",
    start: "start_time",
    end: "end_time",
    requested: "h_rt",
    processors: "slots",
    gpus: "gpus",
    user: "owner",
    queue: "qname",
    group: "qname",
    category: "qname",
  },
  units: { size: "s", requested: "s" },
  skips: [
    ["job-step", "pe_taskid", /^(?!NONE$)./],
    ["never-ran", "start_time", /^0$/],
    ["no-submit-time", "submission_time", /^0$/],
  ],
  derived: [
    {
      name: "ru_wallclock",
      from: "usage.rusage.ru_wallclock|ru_wallclock start_time end_time",
      value: wallclock,
    },
    { name: "task_number", from: "task_number", value: (task) => (Number(task) > 0 ? task : "") },
    { name: "h_rt", from: "category", value: resource("h_rt") },
    { name: "gpus", from: "category", value: (category) => gpusRequested(category).replace(/^true$/i, "1") },
  ],
};

/** A job of the parallel universe states what it takes on each host. A request that is an expression gives no count. */
function onAllHosts(each: string, hosts: string): string {
  if (/[a-z]/i.test(each)) return "";
  return Number(hosts) > 1 && Number(each) > 0 ? String(Number(each) * Number(hosts)) : each;
}

export const HTCONDOR: Dialect = {
  title: "HTCondor's job ads",
  signature: "QDate RemoteWallClockTime|CompletionDate",
  names: {
    id: "ClusterId",
    arrayIndex: "ProcId",
    release: "QDate",
    size: "RemoteWallClockTime",
    suspended: "CumulativeSuspensionTime",
    start: "JobStartDate JobCurrentStartDate",
    end: "CompletionDate",
    processors: "CpusProvisioned RequestCpus",
    gpus: "GpusProvisioned RequestGpus",
    user: "Owner User",
    state: "JobStatus",
    category: "AccountingGroup",
  },
  units: { size: "s" },
  states: { 1: "idle", 2: "running", 3: "removed", 4: "completed", 5: "held", 6: "running", 7: "suspended" },
  countsSuspension: true,
  // These are the scheduler universe, in which DAGMan runs, and the local universe.
  skips: [["on-submit-host", "JobUniverse", /^(7|12)(\.0)?$/]],
  derived: ["CpusProvisioned", "RequestCpus", "GpusProvisioned", "RequestGpus"].map((name) => ({
    name,
    from: `${name} MaxHosts`,
    value: onAllHosts,
  })),
};

const QSTAT: Dialect = {
  title: "PBS's qstat",
  signature: "job_state ctime|qtime Job_Owner|Job_Name|resources_used.walltime",
  names: {
    id: "id Job_Id",
    release: "ctime qtime",
    eligible: "etime",
    size: "resources_used.walltime",
    start: "stime start_time",
    end: "obittime comp_time",
    requested: "Resource_List.walltime",
    processors: "Resource_List.ncpus resources_used.ncpus",
    gpus: "Resource_List.ngpus",
    user: "Job_Owner euser",
    state: "job_state",
    queue: "queue",
    group: "queue",
    category: "queue",
  },
  units: { size: "s", requested: "s" },
  states: {
    ...{ Q: "queued", H: "held", W: "waiting", T: "queued", M: "queued" },
    ...{ R: "running", E: "running", S: "suspended", U: "suspended", F: "done", X: "done", C: "done" },
  },
  skips: [["array-parent", "id", /\[\]/]],
  derived: [{ name: "Job_Owner", from: "Job_Owner", value: (owner) => owner.replace(/@[^@]*$/, "") }],
};

/** What Slurm's jobcomp plugins send to Elasticsearch and Kafka, with this prefix before each name. */
function slurmCompletions(prefix: string): Dialect {
  const at = (names: string): string => names.replace(/[^ |]+/g, (name) => prefix + name);
  return {
    title: "Slurm's completion records",
    signature: at("jobid @submit|@start total_cpus|@end"),
    names: {
      id: at("jobid"),
      release: at("@submit"),
      eligible: at("@eligible"),
      size: at("elapsed"),
      start: at("@start"),
      end: at("@end"),
      requested: at("time_limit"),
      processors: at("total_cpus tres_alloc"),
      gpus: at("tres_alloc tres_req"),
      user: at("username user_id"),
      queue: at("partition"),
      group: at("partition"),
      category: at("qos partition"),
    },
    units: { size: "s", requested: "s" },
    // Slurm can also send a record when a job starts, which older releases mark only by its state.
    skips: [
      ["job-event", at("event"), /^job (?!finish)/],
      ["job-event", at("state"), /^(RUNNING|CONFIGURING)/],
    ],
  };
}

/** The dialects of cluster managers, apart from Slurm's own commands. */
export const CLUSTER_DIALECTS: readonly Dialect[] = [
  slurmCompletions(""),
  slurmCompletions("_source."),
  GRID_ENGINE,
  HTCONDOR,
  QSTAT,
  {
    title: "Flux's jobs",
    signature: "t_submit t_run",
    names: {
      release: "t_submit",
      size: "runtime",
      start: "t_run",
      end: "t_cleanup t_inactive",
      requested: "duration",
      processors: "ncores ntasks",
      user: "username userid",
      state: "status state",
      queue: "queue",
      category: "queue",
    },
    units: { size: "s", requested: "s" },
    states: { RUN: "running", 16: "running" },
  },
  {
    title: "Kubernetes jobs",
    signature: "metadata.creationTimestamp status.completionTime|spec.backoffLimit|spec.parallelism",
    // json/kubernetes.ts adds `cpus` and `gpus`, and the completion time of a job that failed.
    names: {
      id: "metadata.name",
      release: "metadata.creationTimestamp",
      start: "status.startTime",
      end: "status.completionTime",
      requested: "spec.activeDeadlineSeconds:s",
      processors: "cpus",
      gpus: "gpus",
      user: "metadata.namespace",
      queue: "metadata.labels.kueue.x-k8s.io/queue-name",
      group: "metadata.labels.kueue.x-k8s.io/queue-name",
      category: "spec.template.spec.priorityClassName metadata.namespace",
    },
    caveat:
      "Kubernetes starts a job before its pods are scheduled, so time that they spent pending counts as size, and not as wait.",
    // A listing may also hold the cron job that made a job, and the pods that ran it.
    skips: [["not-a-job", "kind", /^(CronJob|(?!.*Job).+)$/i]],
  },
];
