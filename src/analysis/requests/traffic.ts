import type { RunEvent } from "../../../machines/events.ts";
import { isInput } from "../../../machines/job.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Fold } from "../events/fold.ts";
import { Bins } from "./bins.ts";
import { Requests } from "./requests.ts";

/** What the clients sent and got in one stretch of time. Each figure is a count. */
export interface TrafficBin {
  /** When the stretch starts, on the input's clock. */
  readonly time: number;
  /** First attempts, which are the demand. */
  readonly requests: number;
  /** First attempts and retries. */
  readonly attempts: number;
  /** Attempts that completed while their client waited, which are the goodput. */
  readonly succeeded: number;
  /** Attempts that failed, by how. */
  readonly rejected: number;
  readonly timedOut: number;
}

/** Attempts, goodput and failures over time, from the first request on. */
export interface Traffic {
  /** The length of every bin, in time units. A count divided by it is a rate. */
  readonly width: number;
  readonly bins: readonly TrafficBin[];
}

const [REQUESTS, ATTEMPTS, SUCCEEDED, REJECTED, TIMED_OUT] = [0, 1, 2, 3, 4];

/** Folds the events of a run into at most `most` bins, and at least half as many if it is long enough. */
export class TrafficTally implements Fold {
  private readonly requests: Requests;
  private readonly bins: Bins;
  private start: number | undefined = undefined;

  constructor(
    private readonly setup: Setup,
    most = 256,
  ) {
    this.requests = new Requests(setup);
    this.bins = new Bins(1, most, 5);
  }

  add(event: RunEvent): void {
    const ended = this.requests.add(event);
    if (event.type === "job.arrived") {
      this.count(event, ATTEMPTS);
      if (isInput(event)) this.count(event, REQUESTS);
    } else if (event.type === "attempt.failed")
      this.count(event, event.cause === "rejected" ? REJECTED : TIMED_OUT);
    else if (ended) this.count(event, ended.outcome === "succeeded" ? SUCCEEDED : REJECTED);
  }

  traffic(): Traffic {
    const { bins, start = 0 } = this;
    const timescale = new Timescale(this.setup);
    const binAt = (bin: number): TrafficBin => ({
      time: timescale.timeAt(start + bin * bins.width),
      requests: bins.sum(bin, REQUESTS),
      attempts: bins.sum(bin, ATTEMPTS),
      succeeded: bins.sum(bin, SUCCEEDED),
      rejected: bins.sum(bin, REJECTED),
      timedOut: bins.sum(bin, TIMED_OUT),
    });
    return {
      width: timescale.units(bins.width),
      bins: Array.from({ length: bins.count }, (_, i) => binAt(i)),
    };
  }

  private count({ time }: RunEvent, column: number): void {
    this.start ??= time;
    this.bins.add(time - this.start, column);
  }
}
