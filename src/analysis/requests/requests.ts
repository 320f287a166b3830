import type {
  AttemptFailed,
  JobArrived,
  JobRejected,
  RejectionReason,
  RunEvent,
} from "../../../machines/events.ts";
import { InFlight } from "../../../machines/in-flight.ts";
import { isInput } from "../../../machines/job.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";

/** A request and its latest attempt. Times are in ticks. */
interface OpenRequest {
  /** Its place among the run's requests, from 0. */
  readonly place: number;
  readonly id: string;
  readonly release: number;
  /** The numbers of the jobs that are its first attempt and its latest. */
  readonly first: number;
  job: number;
  attempts: number;
  /** Why the cluster rejected its latest attempt, or else `timed-out`. It means nothing once the request succeeds. */
  reason: RejectionReason;
}

/** How a request ended: it succeeded, or its last attempt failed in this way. */
export interface EndedRequest extends Readonly<OpenRequest> {
  readonly outcome: "succeeded" | AttemptFailed["cause"];
  readonly end: number;
}

/**
 * Follows each request across its attempts. It keeps only those that have not ended. In a run without clients, each
 * job is a request of one attempt.
 */
export class Requests implements Fold {
  count = 0;
  private readonly awaited = new InFlight<OpenRequest>();
  /** These are between two attempts, and are found by their first. */
  private readonly backingOff = new Map<number, OpenRequest>();

  constructor(private readonly setup: Pick<Setup, "clients">) {}

  /** Returns the request that the event ends. */
  add(event: RunEvent): EndedRequest | undefined {
    const { type } = event;
    if (type === "job.arrived") this.arrive(event);
    if (type === "job.rejected") return this.reject(event);
    if (type !== "job.completed" && type !== "attempt.failed") return undefined;
    // An attempt that completes after its client has given up is no longer here.
    const request = this.awaited.take(event.job);
    if (!request) return undefined;
    if (type === "job.completed") return ended(request, "succeeded", event.time);
    if (event.next !== "retry") return ended(request, event.cause, event.time);
    this.backingOff.set(request.first, request);
    return undefined;
  }

  /** With clients, the failure that follows says whether the request ends. */
  private reject({ job, time, reason }: JobRejected): EndedRequest | undefined {
    const request = this.awaited.get(job);
    if (!request) return undefined;
    request.reason = reason;
    if (this.setup.clients) return undefined;
    this.awaited.take(job);
    return ended(request, "rejected", time);
  }

  private arrive(arrival: JobArrived): void {
    const { job, id, time, request: first = job } = arrival;
    if (isInput(arrival)) {
      this.awaited.add({
        place: this.count++,
        id,
        release: time,
        first,
        job,
        attempts: 1,
        reason: "timed-out",
      });
      return;
    }
    const request = this.backingOff.get(first);
    if (!request) return;
    this.backingOff.delete(first);
    request.job = job;
    request.attempts++;
    request.reason = "timed-out";
    this.awaited.add(request);
  }
}

function ended(request: OpenRequest, outcome: EndedRequest["outcome"], end: number): EndedRequest {
  const { place, id, release, first, job, attempts, reason } = request;
  return { place, id, release, first, job, attempts, reason, outcome, end };
}
