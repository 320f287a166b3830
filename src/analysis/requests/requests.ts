import type {
  AttemptFailed,
  JobArrived,
  JobCompleted,
  JobRejected,
  RejectionReason,
  RunEvent,
} from "../../../machines/events.ts";
import { InFlight } from "../../../machines/in-flight.ts";
import { isInput } from "../../../machines/job.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";

/** A request and its latest attempt. Times are in ticks. */
interface Request {
  /** Its place among the run's requests, from 0. */
  readonly place: number;
  readonly id: string;
  readonly release: number;
  /** The numbers of the jobs that are its first attempt and its latest. */
  readonly first: number;
  job: number;
  attempts: number;
  /** Why the cluster rejected its latest attempt, or else `timed-out`. It means nothing if the request succeeds. */
  reason: RejectionReason;
  /** These two are set when it ends. If it fails, the outcome is how its last attempt did. */
  outcome: "succeeded" | AttemptFailed["cause"];
  end: number;
}

export type EndedRequest = Readonly<Request>;

/**
 * Follows each request across its attempts. It keeps only those that have not ended. In a run without clients, each
 * job is a request of one attempt.
 */
export class Requests implements Fold {
  count = 0;
  private readonly awaited = new InFlight<Request>();
  /** These are between two attempts, and are found by their first. */
  private readonly backingOff = new Map<number, Request>();

  constructor(private readonly setup: Pick<Setup, "clients">) {}

  /** Returns the request that the event ends. A hot loop that knows the event's type calls the method for it. */
  add(event: RunEvent): EndedRequest | undefined {
    const { type } = event;
    if (type === "job.arrived") return this.arrive(event);
    if (type === "job.completed") return this.complete(event);
    if (type === "job.rejected") return this.reject(event);
    return type === "attempt.failed" ? this.fail(event) : undefined;
  }

  arrive(arrival: JobArrived): undefined {
    const { job, id, time, request: first = job } = arrival;
    const request: Request | undefined = isInput(arrival)
      ? {
          place: this.count++,
          id,
          release: time,
          first,
          job,
          attempts: 0,
          reason: "timed-out",
          outcome: "succeeded",
          end: time,
        }
      : this.backingOff.get(first);
    if (!request) return;
    if (request.attempts++ > 0) this.backingOff.delete(first);
    request.job = job;
    request.reason = "timed-out";
    this.awaited.add(request);
  }

  /** An attempt that completes after its client has given up ends nothing. */
  complete({ job, time }: JobCompleted): EndedRequest | undefined {
    return ending(this.awaited.take(job), "succeeded", time);
  }

  /** With clients, the failure that follows says whether the request ends. */
  reject({ job, time, reason }: JobRejected): EndedRequest | undefined {
    const request = this.awaited.get(job);
    if (request) request.reason = reason;
    return this.setup.clients ? undefined : ending(this.awaited.take(job), "rejected", time);
  }

  fail({ job, time, cause, next }: AttemptFailed): EndedRequest | undefined {
    const request = this.awaited.take(job);
    if (next !== "retry") return ending(request, cause, time);
    if (request) this.backingOff.set(request.first, request);
    return undefined;
  }
}

function ending(
  request: Request | undefined,
  outcome: Request["outcome"],
  end: number,
): EndedRequest | undefined {
  if (!request) return undefined;
  request.outcome = outcome;
  request.end = end;
  return request;
}
