import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { InputOutcome, JobOutcome, Outcomes } from "../jobs/outcomes.ts";
import { ratio } from "../summary/amount.ts";
import { Distribution } from "../summary/distribution.ts";
import type { RequestFigures } from "../summary/summary.ts";
import { lengthStatistics } from "../summary/times.ts";
import { RecoveryTally } from "./recovery.ts";
import { Requests } from "./requests.ts";

/** The part of a summary that is about requests, in a run with clients. */
export class RequestTally {
  /** In ticks. */
  private readonly latencies = new Distribution();
  private readonly requests: Requests;
  private readonly recovery = new RecoveryTally();
  private readonly failed = { rejected: 0, "timed-out": 0 };
  private attempts = 0;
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
    const ended = this.requests.add(event);
    if (type === "job.arrived") {
      this.attempts++;
      this.recovery.arrive(event);
    } else if (type === "attempt.failed") {
      this.recovery.fail(event.job);
      if (event.next === "throttled") this.throttled++;
      if (!ended) return undefined;
      this.failed[event.cause]++;
      return { outcome: "rejected", job: ended.place, machine: undefined, reason: ended.reason };
    } else if (ended && job?.outcome === "completed") {
      const { machine, weight, size, work } = job;
      const flow = ended.end - ended.release;
      this.usefulWork += work;
      this.latencies.add(flow);
      const [wait, slowdown] = [job.wait + flow - job.flow, this.outcomes.slowdown(flow, size)];
      return { outcome: "completed", job: ended.place, machine, flow, wait, slowdown, weight };
    } else if (job) this.wastedWork += job.outcome === "completed" ? job.work : job.wasted;
    return undefined;
  }

  summary(): RequestFigures {
    const { count, attempts, latencies, failed, throttled, wastedWork } = this;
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
}
