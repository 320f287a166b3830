import type { Role, Units } from "../option-values.ts";

/**
 * For each role, the names that its column may have, best first. `Limit:min` gives one name its own unit.
 * `category` is what `--weights` maps, `eligible` is when a job that was held became free to start, and
 * `arrayIndex` is a job's place in its array, which follows a dot in its id.
 */
export type Names = Readonly<Partial<Record<Role | "category" | "eligible" | "arrayIndex", string>>>;

/** What one program's columns mean. */
export interface Dialect {
  /** Completes "Read as …". */
  readonly title: string;
  /** The columns that identify this program when all are present, whatever their case. `a|b` means either. */
  readonly signature?: string;
  /** The names of its columns. The default is `USUAL_NAMES`. */
  readonly names?: Names;
  /** The unit of times that are plain numbers. A time since 1970 needs none, because its magnitude shows the unit. */
  readonly units?: Units;
  /** The rows that are jobs, where the program logs other things too. */
  readonly only?: Readonly<Record<string, readonly string[]>>;
  /** Matches the id of a job's step, whose time the job's own row already counts. */
  readonly steps?: RegExp;
  /** The words for states that are written as codes. */
  readonly states?: Readonly<Record<string, string>>;
  /** Whether the size's column includes the time for which a job was suspended. */
  readonly countsSuspension?: boolean;
}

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
    user: "User UID",
    state: "State",
    group: "Partition",
    category: "QOS Partition",
  },
  units: "s",
  steps: /^\d[\d_+]*\./,
};

const K6_REQUESTS = ["http_req_duration", "grpc_req_duration"];

/**
 * The dialects that are recognised by their columns. Servers and k6 log a request when it ends, so their
 * timestamp is an `end`.
 */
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
      // Processors are the first of Slurm's trackable resources.
      processors: "tres.allocated.0.count required.CPUs",
      user: "user",
      state: "state.current",
      group: "partition",
      category: "qos partition",
    },
    units: { size: "s" },
  },
  {
    title: "squeue's JSON",
    signature: "job_id job_state submit_time eligible_time time_limit",
    names: {
      id: "job_id",
      release: "submit_time",
      eligible: "eligible_time",
      start: "start_time",
      end: "end_time",
      requested: "time_limit:min",
      processors: "cpus",
      user: "user_name user_id",
      state: "job_state",
      group: "partition",
      category: "qos partition",
    },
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
      processors: "cpus_alloc cpus_req",
      user: "id_user",
      group: "partition",
    },
  },
  {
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
      user: "Owner User",
      state: "JobStatus",
      category: "AccountingGroup",
    },
    units: { size: "s" },
    states: {
      1: "idle",
      2: "running",
      3: "removed",
      4: "completed",
      5: "held",
      6: "running",
      7: "suspended",
    },
    countsSuspension: true,
  },
  { title: "Batsim's jobs CSV", signature: "requested_number_of_resources", units: "s" },
  {
    title: "Caddy's access log",
    signature: "ts msg duration request.uri|request.method",
    names: { end: "ts", size: "duration", user: "user_id", group: "request.host", category: "request.host" },
    units: { size: "s" },
    only: { msg: ["handled request", "NOP"] },
  },
  {
    title: "Envoy's access log",
    signature: `start_time|startTime|@timestamp duration response_code|responseCode|response_flags
      bytes_sent|bytesSent|bytes_received|response_flags|upstream_host|upstream_cluster|method|protocol`,
    names: { release: "start_time @timestamp", size: "duration", group: "upstream_cluster" },
    units: { size: "ms" },
  },
  {
    title: "Traefik's access log",
    signature:
      "Duration DownstreamStatus|OriginStatus|OriginDuration|RouterName|RequestAddr|RequestPath|RequestMethod",
    names: { release: "StartUTC StartLocal", size: "Duration", user: "ClientUsername", group: "ServiceName" },
    units: { size: "ns" },
  },
  {
    title: "nginx's access log",
    signature: `request_time msec|time_iso8601|time_local|time|timestamp|@timestamp
      msec|time_iso8601|time_local|status|request|request_uri|remote_addr|body_bytes_sent|upstream_response_time`,
    names: {
      end: "msec:s time_iso8601 time_local time timestamp",
      size: "request_time",
      user: "remote_user",
    },
    units: { size: "s" },
  },
  {
    title: "JMeter's results",
    signature: "timeStamp elapsed responseCode|threadName|allThreads|grpThreads",
    names: { release: "timeStamp", size: "elapsed", group: "label", category: "label" },
    units: { size: "ms" },
  },
  {
    title: "k6's results",
    signature: "metric_name timestamp metric_value",
    names: { id: "", end: "timestamp", size: "metric_value", group: "scenario", category: "scenario name" },
    units: { size: "ms" },
    only: { metric_name: K6_REQUESTS },
  },
  {
    title: "k6's results",
    signature: "metric type data.time data.value",
    names: {
      end: "data.time",
      size: "data.value",
      group: "data.tags.scenario",
      category: "data.tags.scenario",
    },
    units: { size: "ms" },
    only: { type: ["Point"], metric: K6_REQUESTS },
  },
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
      release: "created_at",
      start: "started_at run_started_at",
      end: "completed_at updated_at",
      user: "actor.login",
      state: "conclusion status",
      group: "labels runner_group_name",
      category: "workflow_name event",
    },
  },
  {
    title: "GitLab's jobs",
    signature: "queued_duration started_at finished_at",
    names: {
      release: "created_at",
      size: "duration",
      start: "started_at",
      end: "finished_at",
      user: "user.username",
      state: "status",
      group: "tag_list",
      category: "stage",
    },
    units: { size: "s" },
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
