import type { Names } from "./dialect.ts";

/** A table with one of these was written for a scheduling model, so its `size` is a time and its `priority` a weight. */
export const ARRIVAL_NAMES = `release releasetime released releasedat arrival arrivaltime arrivaldate arrived arrivedat arrive
  arrivetime`;

/** Names for the time when a row was logged, which may be after its job started. */
export const TIMESTAMP_NAMES = "timestamp datetime time ts t";

/** What the columns of a table from an unknown program are taken to mean. words.ts finds names that are not listed. */
export const USUAL_NAMES: Names = {
  id: "id jobid job jobnumber jobno taskid task requestid uuid jobname taskname name",
  release: `${ARRIVAL_NAMES} submit submittime submitdate submitted submittedat submittedtime submission submissiontime
    subtime timesubmit timesubmission queuedat queuedtimestamp queueddttm enqueuedat enqueuetime created createdat createtime
    creationtime ${TIMESTAMP_NAMES} date`,
  start: "start starttime started startedat startdate startingtime starttimestamp timestart begin begintime",
  end: `end endtime ended endedat enddate endtimestamp timeend finish finishtime finished finishedat completed
    completedat completiontime stop stoptime stoppedat`,
  wait: "wait waittime waitingtime waited queuetime queuewait queuedduration queueduration",
  requested: `requested requestedtime reqtime timerequested timelimit timelimitraw:min requestedwalltime
    walltimerequested walltimelimit requestedruntime`,
  suspended: "suspended suspendedtime timesuspended",
  weight: "weight jobweight priority prio importance",
  category: "qos queue queuename class tier partition",
  machines: "machines eligible eligiblemachines allowedmachines",
  group: "group partition machinegroup pool queue queuename",
  processors: `processors procs nprocs numprocs numprocessors allocatedprocessors numberofallocatedprocessors cpus
    ncpus numcpus cpunum cores ncores numcores alloccpus requestednumberofresources slots alloctres tresalloc`,
  gpus: "gpus alloctres tresalloc",
  queue: "queue queuename qname partition partitionname",
  user: "user username userid owner",
  state: "state status jobstate jobstatus",
  server: "server upstream upstreamaddr upstreamaddress upstreamhost backend backendserver pod podname",
};

/** The names for roles that a dialect does not list, in case someone added such a column. */
export const ADDED_NAMES: Names = {
  id: USUAL_NAMES.id,
  weight: "weight",
  category: USUAL_NAMES.category,
  machines: "machines",
  server: USUAL_NAMES.server,
  group: USUAL_NAMES.group,
};

/** Names for the size, by how far they can be trusted. */
export const SIZE_NAMES = {
  /** These clearly mean the time in service. */
  service: `runtime runningtime jobruntime runduration executiontime exectime executionduration servicetime
    processingtime bursttime burst walltimeused`,
  /** These clearly mean a duration, but it may include queueing. */
  span: "duration jobduration elapsed elapsedtime timeelapsed elapsedraw wallclock",
  /** These include any queueing, so a start and an end are preferred. */
  response: "latency responsetime requestduration timetaken rt",
  /** These often count bytes. */
  bare: "size jobsize",
  /** These often mean something other than a duration. */
  vague: "service work length walltime",
} as const;

/** In a table with one of these columns, a size or a length counts bytes. */
export const TRANSFER_COLUMNS =
  "url uri path method referer referrer useragent statuscode contenttype filename";

/** A table of durations with one of these columns is a log of requests. */
export const REQUEST_COLUMNS = "url uri endpoint route statuscode httpstatus useragent";

/** A size also counts bytes in a table that has a timestamp and one of these columns. */
export const LOG_COLUMNS = "status responsecode host ip clientip remoteaddr request level";

/** Beside one of these, a priority is a scheduler's rank: it changes as a job waits, and has no scale. */
export const SCHEDULER_COLUMNS = `partition qos account nodelist nnodes numnodes ncpus alloccpus timelimit exitcode
  exitstatus jobstate nice schedulingclass state`;
