import type { ClientSettings } from "../../../machines/clients/settings.ts";
import type { AttemptFailed, JobArrived, JobRejected, RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import { ensure } from "./invariant.ts";
import { ThrottleCheck } from "./throttle-check.ts";

interface Awaited {
  readonly arrival: JobArrived;
  hasStarted: boolean;
  rejectedAt: number | undefined;
}

/** The clients' steps within an instant, in their order. */
const [TIMEOUT, FIRST_ATTEMPT, RETRY] = [0, 1, 2];

function demand(holds: boolean, message: string): asserts holds {
  ensure(holds, message, "clients");
}

/** All that a retry must have in common with the attempt before it. */
function demandOf({ seq, time, job, request, attempt, recordedStart, ...same }: JobArrived): string {
  const stated = Object.entries(same).filter(([key, value]) => key !== "seal" && value !== undefined);
  return JSON.stringify(stated.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Checks a run's clients, or that it has no trace of any if its setup has none. */
export function clientCheckOf({ clients, resolution }: Setup): Fold {
  return clients ? new ClientCheck(clients, resolution) : { add: refuseClients };
}

function refuseClients(event: RunEvent): void {
  const isFromClient =
    event.type === "attempt.failed" ||
    (event.type === "job.arrived" && (event.request ?? event.attempt) !== undefined) ||
    (event.type === "job.rejected" && event.reason === "cancelled") ||
    (event.type === "chart.switched" && event.chart === "throttle");
  demand(!isFromClient, "Only a run with clients has such an event.");
}

/** Checks that every attempt fails, is cancelled and is retried exactly when the clients' settings say. */
class ClientCheck implements Fold {
  private readonly awaited = new Map<number, Awaited>();
  /** The retries that have been promised, by request. */
  private readonly promised = new Map<number, { readonly due: number; readonly after: JobArrived }>();
  private readonly throttle: ThrottleCheck;
  private readonly timeout: number;
  /** The attempt that has just timed out, and that the cluster must drop. */
  private toCancel: number | undefined;
  private now = 0;
  private lastStep = { step: TIMEOUT, rank: -1 };

  constructor(
    private readonly settings: ClientSettings,
    private readonly resolution: number,
  ) {
    this.throttle = new ThrottleCheck(settings.throttle);
    this.timeout = Math.max(1, this.ticksIn(settings.timeout ?? Infinity));
  }

  add(event: RunEvent): void {
    demand(event.time >= this.now, "Time runs backwards.");
    if (event.time > this.now || event.type === "run.ended") this.endInstant();
    this.now = event.time;
    if (event.type === "job.arrived") this.arrive(event);
    else if (event.type === "attempt.failed") this.fail(event);
    else if (event.type === "job.rejected") this.reject(event);
    else if (event.type === "job.completed") {
      if (this.stillAwaited(event.job)) this.throttle.countSuccess();
      this.awaited.delete(event.job);
    } else if (event.type === "work.started" || event.type === "job.allocated") {
      const attempt = this.stillAwaited(event.job);
      if (attempt) attempt.hasStarted = true;
    } else if (event.type === "chart.switched" && event.chart === "throttle") this.throttle.move(event);
    else if (event.type === "run.ended") {
      demand(this.awaited.size === 0, "The run ends with an attempt that neither succeeded nor failed.");
      demand(this.promised.size === 0, "The run ends before a retry has arrived.");
    }
  }

  private arrive(arrival: JobArrived): void {
    const { job, request, attempt, time } = arrival;
    this.awaited.set(job, { arrival, hasStarted: false, rejectedAt: undefined });
    if (request === undefined) {
      demand(attempt === undefined, "A retry does not name its request.");
      this.takeStep(FIRST_ATTEMPT, job);
      return;
    }
    const promise = this.promised.get(request);
    demand(promise !== undefined, "A retry arrives for a request that is not due one.");
    demand(time === promise.due, "A retry does not arrive when its backoff ends.");
    demand(attempt === (promise.after.attempt ?? 1) + 1, "A request's attempts are not numbered in order.");
    demand(demandOf(arrival) === demandOf(promise.after), "A retry is not the same job as its request.");
    this.promised.delete(request);
    this.takeStep(RETRY, request);
  }

  private reject({ job, reason }: JobRejected): void {
    const isDue = job === this.toCancel;
    demand(isDue === (reason === "cancelled"), "A job is cancelled, or not, against the clients' settings.");
    if (isDue) this.toCancel = undefined;
    const attempt = this.stillAwaited(job);
    if (attempt) attempt.rejectedAt = this.now;
  }

  private fail({ job, id, cause, next, backoff }: AttemptFailed): void {
    const { retries, cancels } = this.settings;
    const attempt = this.awaited.get(job);
    demand(attempt?.arrival.id === id, "An attempt fails for which no client is waiting.");
    const { arrival, hasStarted, rejectedAt } = attempt;
    this.awaited.delete(job);
    if (cause === "rejected") demand(rejectedAt === this.now, "The attempt has not just been rejected.");
    else {
      const isDue = rejectedAt === undefined && this.now === arrival.time + this.timeout;
      demand(isDue, "An attempt times out when its timeout does not end.");
      this.takeStep(TIMEOUT, job);
      if (cancels === "all" || (cancels === "waiting" && !hasStarted)) this.toCancel = job;
    }

    const isClosed = this.throttle.countFailure();
    const nth = arrival.attempt ?? 1;
    const expected = nth > retries ? "exhausted" : isClosed ? "throttled" : "retry";
    demand(next === expected, `What follows the failure is ${next}, and should be ${expected}.`);
    demand(next === "retry" ? this.isBackoff(backoff, nth) : backoff === undefined, "The backoff is wrong.");
    if (backoff !== undefined)
      this.promised.set(arrival.request ?? job, { due: this.now + backoff, after: arrival });
  }

  private isBackoff(ticks: number | undefined, nth: number): boolean {
    const { backoff, maxBackoff = Infinity, jitter } = this.settings;
    const full = Math.min(this.ticksIn(backoff) * 2 ** (nth - 1), this.ticksIn(maxBackoff));
    return ticks !== undefined && ticks <= Math.max(1, full) && ticks >= Math.floor(full * (1 - jitter));
  }

  private stillAwaited(job: number): Awaited | undefined {
    const attempt = this.awaited.get(job);
    const deadline = (attempt?.arrival.time ?? Infinity) + this.timeout;
    demand(this.now <= deadline, "A client waits for longer than its timeout.");
    return attempt;
  }

  private takeStep(step: number, rank: number): void {
    const last = this.lastStep;
    const isInOrder = step > last.step || (step === last.step && rank > last.rank);
    demand(isInOrder, "Timeouts, first attempts and retries are out of order within an instant.");
    this.ensureCancelled();
    this.lastStep = { step, rank };
  }

  private endInstant(): void {
    this.ensureCancelled();
    this.throttle.ensureMoved();
    this.lastStep = { step: TIMEOUT, rank: -1 };
  }

  private ensureCancelled(): void {
    demand(this.toCancel === undefined, "The cluster keeps an attempt that its client has cancelled.");
  }

  /** Twelve digits hide the error of the division, which could turn an exact half the wrong way. */
  private ticksIn(units: number): number {
    const ticks = units / this.resolution;
    return Math.round(ticks < 1e11 ? Number(ticks.toPrecision(12)) : ticks);
  }
}
