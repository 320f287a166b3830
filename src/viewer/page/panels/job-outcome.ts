import type { AttemptFailed } from "../../../../machines/events.ts";
import { REASON_IN_WORDS } from "../../../analysis/wording/vocabulary.ts";
import { formatCount } from "../../../base/format.ts";
import type { Outcome } from "../../model/jobs.ts";
import type { OpenRun } from "../state/open-run.ts";

export interface Verdict {
  readonly outcome: Outcome;
  readonly text: string;
}

export function outcomeInWords(run: OpenRun, job: number): string {
  const { outcome, reasons, flow, wait } = run.recording.jobs;
  if (outcome[job] === "unfinished") return "Unfinished when the log breaks off.";
  if (outcome[job] === "rejected") return `Rejected: ${REASON_IN_WORDS[reasons.get(job)!]}.`;
  const when = outcome[job] === "late" ? " after its client had given up" : "";
  return `Completed${when}, with a flow time of ${run.duration(flow[job]!)} and a wait of ${run.duration(wait[job]!)}.`;
}

/** What became of a job or, with clients, of the request that it is an attempt at. */
export function verdictOn(run: OpenRun, job: number): Verdict {
  const { setup, jobs, attempts, store } = run.recording;
  if (!setup.clients) return { outcome: jobs.outcome[job]!, text: outcomeInWords(run, job) };
  const all = attempts.of(job);
  const last = all.at(-1)!;
  const since = (tick: number): string => run.duration(tick - jobs.release[all[0]!]!);
  const seq = attempts.failureSeq.get(last);
  const failure = seq === undefined ? undefined : (store.at(seq) as AttemptFailed);
  if (failure && failure.next !== "retry") {
    const how = failure.cause === "rejected" ? "Rejected" : "Timed out";
    return {
      outcome: "rejected",
      text: `${how} after ${formatCount(all.length, "attempt")} and ${since(failure.time)}.`,
    };
  }
  return failure || Number.isNaN(jobs.flow[last])
    ? { outcome: "unfinished", text: "Unfinished when the log breaks off." }
    : {
        outcome: "completed",
        text: `Succeeded on attempt ${all.length}, with a latency of ${since(jobs.end[last]!)}.`,
      };
}
