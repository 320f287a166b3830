import { type Alarm, Stage } from "../clock.ts";
import type { Dispatcher } from "../dispatchers/dispatcher.ts";
import { timeoutTicks } from "../dispatchers/limits.ts";
import type { AttemptFailed, JobRejected, RunEvent } from "../events.ts";
import { Heap } from "../heap.ts";
import { InFlight } from "../in-flight.ts";
import type { InspectorView } from "../inspection.ts";
import type { Job } from "../job.ts";
import { TaskQueue } from "../machine/task-queue.ts";
import type { Address, Receiver } from "../supervisor.ts";
import { LAST_TICK } from "../timescale.ts";
import type { World } from "../world.ts";
import { Attempt } from "./attempt.ts";
import { Retries } from "./retries.ts";
import type { ClientSettings } from "./settings.ts";
import { Throttle } from "./throttle.ts";

type Message =
  { readonly type: "request"; readonly job: Job } | { readonly type: "timeout" | "retry" } | JobRejected;

const TIMEOUT = { type: "timeout" } as const;
const RETRY = { type: "retry" } as const;

/**
 * The actor that stands for all the clients, in front of any dispatcher. It submits each request's attempts, and
 * learns what became of them from the run's events.
 */
export class Clients implements Receiver<Message> {
  private readonly address: Address<Message>;
  private readonly awaited = new InFlight<Attempt>();
  /** The same attempts in order of arrival, which is the order in which they time out. */
  private readonly byDeadline = new TaskQueue<Attempt>();
  /** Attempts that met the cluster's deadline in this tick, and have yet to be failed in order of arrival. */
  private readonly expired = new Heap<Attempt>((a, b) => a.job < b.job);
  private readonly retries: Retries;
  private readonly throttle: Throttle | undefined;
  private readonly timeoutTicks: number;
  private readonly alarm: Alarm;
  /** The alarm is left as it is when an attempt ends in time, since most do, so it may fire with nothing due. */
  private wakesAt = Infinity;
  private submitted = 0;

  constructor(
    private readonly settings: ClientSettings,
    private readonly dispatcher: Dispatcher,
    private readonly world: World,
    random: () => number,
  ) {
    this.retries = new Retries(settings, world, random, () => this.send(RETRY));
    this.throttle = settings.throttle && new Throttle(settings.throttle, world);
    this.timeoutTicks = timeoutTicks(settings, world.timescale);
    this.alarm = world.clock.alarm(Stage.timeout, 0, () => this.send(TIMEOUT));
    this.address = world.supervisor.spawn("clients", this);
  }

  /** Whether every request has ended. */
  get isDry(): boolean {
    return this.retries.count === 0 && this.expired.size === 0;
  }

  /** Submits the first attempt of a job of the input. */
  request(job: Job): void {
    this.send({ type: "request", job });
  }

  /**
   * Must be shown every event of the run. A rejection can come while this actor is busy, so it waits in the mailbox.
   * Starts and successes ask nothing of the cluster and are far commoner, so they are noted without a message.
   */
  hear(event: RunEvent): void {
    const { type } = event;
    if (type === "job.rejected") this.send(event);
    else if (type === "job.completed") {
      if (this.stopWaitingFor(event.job)) this.throttle?.countSuccess();
    } else if (this.settings.cancels === "waiting" && (type === "work.started" || type === "job.allocated")) {
      const attempt = this.awaited.get(event.job);
      if (attempt) attempt.hasStarted = true;
    }
  }

  inspectorView(): InspectorView {
    const { clock, timescale } = this.world;
    const { submitted, retries, throttle } = this;
    const tokens = throttle && { tokens: throttle.tokens };
    return {
      context: { time: timescale.timeAt(clock.now), submitted, backingOff: retries.count, ...tokens },
    };
  }

  receive(message: Message): void {
    switch (message.type) {
      case "request": {
        // Retries take job numbers too, so the input's own numbering falls behind.
        const { id, releaseTicks, sizeTicks, weight, machines, details } = message.job;
        this.submit({ index: this.submitted, id, releaseTicks, sizeTicks, weight, machines, details });
        break;
      }
      case "retry":
        this.submit(this.retries.take(this.submitted));
        break;
      case "job.rejected":
        this.meetRejection(message);
        break;
      case "timeout":
        this.failNextDue();
        break;
    }
  }

  private send(message: Message): void {
    this.world.supervisor.send(this.address, message);
  }

  private submit(job: Job): void {
    const attempt = new Attempt(job);
    this.submitted++;
    this.awaited.add(attempt);
    this.byDeadline.push(attempt);
    if (this.wakesAt === Infinity) this.wakeAt(this.deadlineOf(attempt));
    this.world.journal.arrived(job);
    attempt.admitted = this.dispatcher.arrive(job);
  }

  private stopWaitingFor(job: number): Attempt | undefined {
    const attempt = this.awaited.take(job);
    if (attempt) this.byDeadline.remove(attempt);
    return attempt;
  }

  private meetRejection({ job, reason }: JobRejected): void {
    const attempt = this.stopWaitingFor(job);
    if (!attempt) return;
    if (this.dispatcher.expiresByMachine && (reason === "timed-out" || reason === "expired")) {
      this.expired.add(attempt);
      this.wakeAt(this.world.clock.now);
    } else this.fail(attempt, "rejected");
  }

  /** It fails one attempt at most, so that whatever a cancellation sets off is heard before the next timeout. */
  private failNextDue(): void {
    const { now } = this.world.clock;
    const expired = this.expired.shift();
    const { oldest } = this.byDeadline;
    if (expired) this.fail(expired, "rejected");
    else if (oldest && this.deadlineOf(oldest) === now) this.timeOut(oldest);
    this.wakeAt(this.expired.size > 0 ? now : this.deadlineOf(this.byDeadline.oldest));
  }

  private timeOut(attempt: Attempt): void {
    const { cancels } = this.settings;
    this.stopWaitingFor(attempt.job);
    this.fail(attempt, "timed-out");
    if (!attempt.admitted || cancels === "nothing" || (cancels === "waiting" && attempt.hasStarted)) return;
    const waited = this.world.timescale.units(this.timeoutTicks);
    this.dispatcher.cancel(attempt.admitted, { reason: "cancelled", value: waited, limit: waited });
  }

  private fail({ submitted: job }: Attempt, cause: AttemptFailed["cause"]): void {
    const { journal } = this.world;
    this.throttle?.countFailure();
    if ((job.attempt ?? 1) > this.settings.retries) journal.failed(job, cause, "exhausted");
    else if (this.throttle?.isClosed) journal.failed(job, cause, "throttled");
    else journal.failed(job, cause, "retry", this.retries.schedule(job));
  }

  /** A deadline past the end of the clock never comes. */
  private deadlineOf(attempt: Attempt | undefined): number {
    const deadline = attempt ? attempt.submitted.releaseTicks + this.timeoutTicks : Infinity;
    return deadline <= LAST_TICK ? deadline : Infinity;
  }

  private wakeAt(tick: number): void {
    this.wakesAt = tick;
    this.alarm.set(tick);
  }
}
