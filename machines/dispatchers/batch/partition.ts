import { assert } from "../../assert.ts";
import { type Alarm, Stage } from "../../clock.ts";
import { ClockOverflow } from "../../errors.ts";
import type { Rejection, StartCause } from "../../events.ts";
import type { InspectorView } from "../../inspection.ts";
import { lowestMachine, type MachineRange } from "../../machine-set.ts";
import { QUEUE_KEYS } from "../../queue-order.ts";
import type { Address, Receiver } from "../../supervisor.ts";
import { LAST_TICK } from "../../timescale.ts";
import type { World } from "../../world.ts";
import { FreeProcessors } from "./free-processors.ts";
import { type PartitionJob, requestedWork } from "./partition-job.ts";
import { RequestTree } from "./request-tree.ts";
import { type BatchRequest, expectedEnd, type PartitionHandle, type Scheduler } from "./scheduler.ts";

export type PartitionMessage =
  | { readonly type: "accept" | "finish"; readonly job: PartitionJob }
  | { readonly type: "cancel"; readonly job: PartitionJob; readonly rejection: Rejection }
  | { readonly type: "expire" | "replan" | "pass" | "wake" };

export interface PartitionRules {
  readonly schedulerFor: (partition: PartitionHandle, number: number) => Scheduler;
  /** How long after its release a job is given up on. */
  readonly patienceTicks: number;
  /** Called for each job that leaves the partition. */
  readonly onLeft: (job: PartitionJob, outcome: "completed" | "rejected") => void;
}

/** The alarm for a running job's end. It is kept under the job's lowest processor, and reused for the next job. */
interface EndAlarm {
  readonly alarm: Alarm;
  job: PartitionJob | undefined;
}

/** The state of a partition actor: one queue, and the processors that its jobs share. */
export class Partition implements Receiver<PartitionMessage>, PartitionHandle {
  readonly processors: number;
  waiting = 0;
  running = 0;
  private queuedWork = 0;
  /** The sum, over the running jobs, of processors times expected end. */
  private expectedEnds = 0;
  private readonly address: Address<PartitionMessage>;
  private readonly freeProcessors: FreeProcessors;
  private readonly scheduler: Scheduler;
  private readonly endAlarms: (EndAlarm | undefined)[];
  /** If there is a timeout, this has every waiting or running job. They expire in order of arrival. */
  private readonly byDeadline: RequestTree | undefined;
  private readonly alarms: Readonly<Record<"expire" | "replan" | "pass", Alarm>>;

  constructor(
    readonly number: number,
    readonly range: MachineRange,
    private readonly rules: PartitionRules,
    private readonly world: World,
  ) {
    this.freeProcessors = new FreeProcessors(range);
    this.processors = this.freeProcessors.count;
    this.endAlarms = new Array<EndAlarm | undefined>(this.processors);
    this.scheduler = rules.schedulerFor(this, number);
    this.byDeadline = rules.patienceTicks < Infinity ? new RequestTree(QUEUE_KEYS.arrival) : undefined;
    const alarm = (stage: Stage, type: keyof typeof this.alarms): Alarm => {
      const message = { type };
      return world.clock.alarm(stage, number, () => this.send(message));
    };
    this.alarms = {
      expire: alarm(Stage.deadline, "expire"),
      replan: alarm(Stage.replan, "replan"),
      pass: alarm(Stage.start, "pass"),
    };
    this.address = world.supervisor.spawn(`partition-${number}`, this);
  }

  get now(): number {
    return this.world.clock.now;
  }

  get free(): number {
    return this.freeProcessors.count;
  }

  /** The requested work that is still to do, for each processor. */
  get backlogTicks(): number {
    const underWay = this.expectedEnds - this.now * (this.processors - this.free);
    return Math.max(0, this.queuedWork + underWay) / this.processors;
  }

  send(message: PartitionMessage): void {
    this.world.supervisor.send(this.address, message);
  }

  inspectorView(): InspectorView {
    const { processors, free, running, waiting } = this;
    const { timescale } = this.world;
    const backlog = timescale.units(this.backlogTicks);
    return {
      value: running > 0 ? "working" : "idle",
      context: { time: timescale.timeAt(this.now), processors, free, running, waiting, backlog },
    };
  }

  receive(message: PartitionMessage): void {
    const { alarms, scheduler, byDeadline } = this;
    switch (message.type) {
      case "pass":
        scheduler.pass();
        alarms.pass.set(scheduler.nextStart ?? Infinity);
        return;
      case "replan":
        assert(scheduler.replan, "Only a scheduler that replans sets this alarm.");
        scheduler.replan();
        alarms.replan.set(Infinity);
        return;
      case "wake":
        break;
      case "accept":
        this.accept(message.job);
        break;
      case "finish":
        this.leave(message.job, "completed");
        this.world.journal.finished("real", message.job, lowestMachine(message.job.machines!));
        break;
      case "cancel":
        this.reject(message.job, message.rejection);
        break;
      case "expire":
        assert(byDeadline, "Only a partition with a timeout sets this alarm.");
        this.expire(byDeadline.first as PartitionJob);
        break;
    }
    alarms.pass.set(this.now);
    if (byDeadline) {
      const deadline = (byDeadline.first?.releaseTicks ?? Infinity) + this.rules.patienceTicks;
      alarms.expire.set(deadline <= LAST_TICK ? deadline : Infinity);
    }
  }

  start(request: BatchRequest, cause: StartCause): void {
    const job = request as PartitionJob;
    job.startTicks = this.now;
    if (expectedEnd(job) > LAST_TICK) throw new ClockOverflow();
    job.machines = this.freeProcessors.take(job.processors);
    this.dequeue(job);
    this.running++;
    this.expectedEnds += job.processors * expectedEnd(job);
    const end = this.endAlarmAt(lowestMachine(job.machines));
    end.job = job;
    end.alarm.set(this.now + job.sizeTicks);
    this.world.journal.allocated(job, job.machines, cause);
  }

  cancel(job: BatchRequest, rejection: Rejection): void {
    this.send({ type: "cancel", job: job as PartitionJob, rejection });
  }

  reserve(job: BatchRequest, start: number, extra?: number, extraGpus?: number): void {
    this.world.journal.reserved(job, start, extra, extraGpus);
  }

  private accept(job: PartitionJob): void {
    job.partition = this.number;
    this.waiting++;
    this.queuedWork += requestedWork(job);
    const joins = job.joinTicks > this.now ? job.joinTicks : undefined;
    this.world.journal.queued(job, this.number, job.processors, job.requestedTicks, joins);
    this.byDeadline?.add(job);
    this.scheduler.add(job);
  }

  private expire(job: PartitionJob): void {
    const waited = this.world.timescale.units(this.rules.patienceTicks);
    this.reject(job, { reason: "timed-out", value: waited, limit: waited });
  }

  private reject(job: PartitionJob, rejection: Rejection): void {
    this.leave(job, "rejected");
    this.world.journal.rejected(job, job.machines && lowestMachine(job.machines), rejection);
  }

  private leave(job: PartitionJob, outcome: "completed" | "rejected"): void {
    if (job.machines) {
      const end = this.endAlarmAt(lowestMachine(job.machines));
      end.job = undefined;
      end.alarm.set(Infinity);
      this.freeProcessors.giveBack(job.machines);
      // Sums past 2^53 are not exact, so they start afresh whenever they can.
      this.expectedEnds = --this.running === 0 ? 0 : this.expectedEnds - job.processors * expectedEnd(job);
      this.scheduler.release?.(job);
    } else {
      this.dequeue(job);
      this.scheduler.withdraw(job);
    }
    this.byDeadline?.remove(job);
    if (this.scheduler.replan) this.alarms.replan.set(this.now);
    this.rules.onLeft(job, outcome);
  }

  private dequeue(job: PartitionJob): void {
    job.isWaiting = false;
    this.queuedWork = --this.waiting === 0 ? 0 : this.queuedWork - requestedWork(job);
  }

  private endAlarmAt(processor: number): EndAlarm {
    const known = this.endAlarms[processor - this.range[0]];
    if (known) return known;
    const finish = (): void => this.send({ type: "finish", job: end.job! });
    const end: EndAlarm = {
      alarm: this.world.clock.alarm(Stage.work, processor, finish),
      job: undefined,
    };
    this.endAlarms[processor - this.range[0]] = end;
    return end;
  }
}
