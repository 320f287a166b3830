import type { Input } from "../scenario/prepare.ts";
import { serviceShownBy } from "../scenario/request-log.ts";
import type { Settings } from "../scenario/settings.ts";
import { isRequestLog } from "../workload/requests/recorded-service.ts";
import type { FileTrace } from "../workload/traces/types.ts";
import type { Trace } from "../workload/workload.ts";

/** What sort of system an input's jobs were recorded on. */
export interface InputKind {
  readonly kind: "batch" | "requests" | "other";
  /** Whether a batch trace says when its jobs started, so that a site can be fitted to it. */
  readonly hasRecordedStarts: boolean;
  /** The settings under which a run models that system. There are none for `other`. */
  readonly settings: Settings;
}

/** Only batch schedulers write these, whatever their jobs look like. */
const BATCH_FORMATS: readonly string[] = ["swf", "sacct", "pbs", "sge", "jobcomp", "condor", "batsim"];

/** Tells a batch trace from a request log, and both from anything else, such as generated jobs or a plain table. */
export function kindOfInput({ trace }: Pick<Input, "trace">): InputKind {
  if (isRequestLog(trace))
    return { kind: "requests", hasRecordedStarts: false, settings: serviceShownBy(trace) };
  if (!trace || !isBatchTrace(trace)) return { kind: "other", hasRecordedStarts: false, settings: {} };
  const hasRecordedStarts = trace.footprint().recordedJobs > 0;
  const isSized = hasRecordedStarts || (trace.batchCluster ?? trace.cluster) !== undefined;
  return { kind: "batch", hasRecordedStarts, settings: { policy: "easy", ...(!isSized && someSize(trace)) } };
}

/** Jobs that all arrive at one moment have no load, so they get the least cluster that can run them. */
function someSize(trace: Trace): Settings {
  const { firstRelease, lastRelease } = trace.demand;
  return lastRelease > firstRelease ? { load: 0.9 } : { machines: trace.footprint().widest };
}

function isBatchTrace(trace: Trace & Partial<Pick<FileTrace, "format">>): boolean {
  const { wideJobs, recordedJobs } = trace.footprint();
  return wideJobs > 0 || recordedJobs > 0 || BATCH_FORMATS.includes(trace.format ?? "");
}
