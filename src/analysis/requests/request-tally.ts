import type { AttemptFailed, JobCompleted, RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { ratio } from "../../base/numbers.ts";
import type { Completion, InputOutcome, JobOutcome, Outcomes } from "../jobs/outcomes.ts";
import { Distribution } from "../summary/distribution.ts";
import type { RequestFigures } from "../summary/summary.ts";
import { lengthStatistics } from "../summary/times.ts";
import { RecoveryTally } from "./recovery.ts";
import { Requests } from "./requests.ts";

/** The part of a summary that is about requests, in a run with clients. */
export class RequestTally {
  /** In ticks. */
  readonly latencies = new Distribution();
  private readonly requests: Requests;
  private readonly recovery = new RecoveryTally();
  private readonly failed = { rejected: 0, "timed-out": 0 };
  private throttled = 0;
  private usefulWork = 0;
  private wastedWork = 0;

  constructor(
    private readonly setup: Setup,
    private readonly outcomes: Outcomes,
  ) {
    this.requests = new Requests(setup);
  }

  get count(): number {
    return this.requests.count;
  }

  /** `job` is the outcome of the job that the event ends, if it ends one. Returns that of the request, likewise. */
  add(event: RunEvent, job: JobOutcome | undefined): InputOutcome | undefined {
    const { type } = event;
    if (type === "job.arrived") {
      this.requests.arrive(event);
      this.recovery.arrive(event);
    } else if (type === "job.completed" && job?.outcome === "completed") return this.complete(event, job);
    else if (type === "job.rejected" && job?.outcome === "rejected") {
      this.requests.reject(event);
      this.wastedWork += job.wasted;
    } else if (type === "attempt.failed") return this.fail(event);
    return undefined;
  }

  summary(): RequestFigures {
    const { count, latencies, failed, throttled, wastedWork } = this;
    const { attempts } = this.recovery;
    const timescale = new Timescale(this.setup);
    return {
      count,
      succeeded: latencies.count,
      successShare: ratio(latencies.count, count),
      attempts,
      latency: lengthStatistics(latencies, timescale),
      wastedShare: ratio(wastedWork, wastedWork + this.usefulWork),
      attemptsEach: ratio(attempts, count),
      rejected: failed.rejected,
      timedOut: failed["timed-out"],
      throttled,
      recovery: this.recovery.summary(timescale, this.setup.clients?.timeout),
    };
  }

  private complete(event: JobCompleted, job: Completion): InputOutcome | undefined {
    const { machine, weight, size, work } = job;
    const request = this.requests.complete(event);
    if (!request) {
      this.wastedWork += work;
      return undefined;
    }
    const flow = request.end - request.release;
    this.usefulWork += work;
    this.latencies.add(flow);
    const wait = job.wait + flow - job.flow;
    const slowdown = this.outcomes.slowdown(flow, size);
    return { outcome: "completed", job: request.place, machine, flow, wait, slowdown, weight };
  }

  private fail(event: AttemptFailed): InputOutcome | undefined {
    this.recovery.fail(event.job);
    const request = this.requests.fail(event);
    if (!request) return undefined;
    this.failed[event.cause]++;
    if (event.next === "throttled") this.throttled++;
    return { outcome: "rejected", job: request.place, machine: undefined, reason: request.reason };
  }
}
