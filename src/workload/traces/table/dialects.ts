import { CLUSTER_DIALECTS } from "./cluster-dialects.ts";
import type { Dialect } from "./dialect.ts";
import { REQUEST_DIALECTS } from "./request-dialects.ts";

export const SLURM_COMPLETION_LOG: Dialect = {
  title: "Slurm's job completion log",
  signature: "JobId JobState StartTime EndTime ProcCnt|NodeCnt|UserId",
  names: {
    id: "JobId",
    release: "SubmitTime",
    eligible: "EligibleTime",
    start: "StartTime",
    end: "EndTime",
    requested: "TimeLimit:min",
    processors: "ProcCnt Tres",
    gpus: "Tres",
    queue: "Partition",
    user: "UserId",
    state: "JobState",
    group: "Partition",
    category: "QOS Partition",
  },
  units: "s",
};

/** sacct's fields, whether in its own output or in a spreadsheet or JSON that was made from it. */
export const SACCT_FIELDS: Dialect = {
  title: "sacct's fields",
  signature: "JobID|JobIDRaw Submit Eligible|ElapsedRaw|NCPUS|AllocCPUS|AllocTRES|Timelimit|TimelimitRaw",
  names: {
    id: "JobID JobIDRaw",
    release: "Submit Eligible",
    eligible: "Eligible",
    size: "ElapsedRaw Elapsed",
    start: "Start",
    end: "End",
    suspended: "Suspended",
    requested: "Timelimit TimelimitRaw:min",
    processors: "NCPUS AllocCPUS AllocTRES ReqCPUS ReqTRES",
    gpus: "AllocTRES AllocGRES ReqTRES",
    queue: "Partition",
    user: "User UID",
    state: "State",
    group: "Partition",
    category: "QOS Partition",
  },
  units: "s",
  steps: /^\d[\d_+]*\./,
};

/** The dialects that are recognised by their columns. */
export const DIALECTS: readonly Dialect[] = [
  {
    title: "sacct's JSON",
    signature: "job_id time.submission time.elapsed",
    names: {
      id: "job_id",
      release: "time.submission",
      eligible: "time.eligible",
      size: "time.elapsed",
      start: "time.start",
      end: "time.end",
      requested: "time.limit:min",
      suspended: "time.suspended",
      // Processors are the first of Slurm's trackable resources.
      processors: "tres.allocated.0.count required.CPUs",
      gpus: "tres.allocated tres.requested",
      queue: "partition",
      user: "user",
      state: "state.current",
      group: "partition",
      category: "qos partition",
    },
    units: { size: "s" },
  },
  {
    title: "squeue's JSON",
    signature: "job_id job_state submit_time eligible_time time_limit cpus",
    names: {
      id: "job_id",
      release: "submit_time",
      eligible: "eligible_time",
      start: "start_time",
      end: "end_time",
      requested: "time_limit:min",
      // Its `suspend_time` is a date, and no length of time.
      suspended: "",
      processors: "cpus",
      gpus: "tres_alloc_str tres_req_str",
      queue: "partition",
      user: "user_name user_id",
      state: "job_state",
      group: "partition",
      category: "qos partition",
    },
  },
  {
    title: "Slurm's job fields, with time limits in minutes",
    signature: "job_state submit_time eligible_time time_limit",
    units: { size: "s", requested: "min" },
  },
  SACCT_FIELDS,
  SLURM_COMPLETION_LOG,
  {
    title: "Slurm's database table of jobs",
    signature: "time_submit time_start time_end id_job|timelimit",
    names: {
      id: "id_job",
      release: "time_submit",
      eligible: "time_eligible",
      start: "time_start",
      end: "time_end",
      requested: "timelimit:min",
      suspended: "time_suspended:s",
      processors: "cpus_alloc tres_alloc tres_req cpus_req",
      gpus: "gres_alloc gres_used tres_alloc",
      queue: "partition",
      user: "id_user",
      group: "partition",
    },
  },
  ...CLUSTER_DIALECTS,
  { title: "Batsim's jobs CSV", signature: "requested_number_of_resources", units: "s" },
  ...REQUEST_DIALECTS,
  {
    title: "Nextflow's trace",
    signature: "submit realtime|complete task_id|hash|native_id|process|name",
    // Nextflow's `duration` includes the wait, so the size is `realtime`.
    names: {
      id: "task_id hash name",
      release: "submit",
      size: "realtime",
      start: "start",
      end: "complete",
      requested: "time",
      processors: "cpus",
      state: "status",
      queue: "queue",
      group: "queue",
      category: "queue process",
    },
    units: { size: "ms", requested: "ms" },
  },
  {
    title: "GNU parallel's job log",
    signature: "Seq Starttime JobRuntime",
    names: { id: "Seq", release: "Starttime", size: "JobRuntime", group: "Host" },
    units: { size: "s" },
  },
  {
    title: "GitHub Actions' jobs or runs",
    signature: "databaseId|conclusion|head_sha|headSha|workflow_name|workflowName|runner_name",
    // A workflow run has no time of completion, so its last update is used.
    names: {
      id: "id databaseId name",
      release: "queued_at created_at",
      start: "started_at run_started_at",
      end: "completed_at updated_at",
      user: "actor.login",
      state: "conclusion status",
      queue: "labels runner_group_name",
      group: "labels runner_group_name",
      category: "workflow_name event",
    },
    // A run keeps its time of creation when it is run again, and only then does it start later. A job is created anew.
    derived: [
      {
        name: "queued_at",
        from: "updated_at created_at run_started_at|started_at run_attempt|attempt completed_at",
        value: (_, created, started, attempt, completed) =>
          completed || attempt === "1" ? created : started || created,
      },
    ],
  },
  {
    title: "GitLab's jobs",
    signature: "queued_duration started_at finished_at|duration",
    names: {
      release: "created_at",
      size: "duration",
      start: "started_at",
      end: "finished_at",
      wait: "queued_duration",
      user: "user.username",
      state: "status",
      queue: "tag_list",
      group: "tag_list",
      category: "stage",
    },
    units: { size: "s" },
    isQueuedLater: true,
    // A trigger job takes no runner, and may last as long as the pipeline that it starts.
    skips: [["manager-job", "downstream_pipeline.id", /./]],
  },
];

/** The dialects whose signature these columns match. */
export function dialectsOf(names: readonly string[]): Dialect[] {
  const spellings = (name: string): string[] =>
    ["", "_"].map((gap) => name.trim().toLowerCase().replaceAll(" ", gap));
  const present = new Set(names.flatMap(spellings));
  const isPresent = (choices: string): boolean => choices.split("|").some((name) => present.has(name));
  return DIALECTS.filter(({ signature }) => signature!.toLowerCase().split(/\s+/).every(isPresent));
}
