import { type Alarm, Stage } from "../../clock.ts";
import { ClockOverflow } from "../../errors.ts";
import type { StartCause } from "../../events.ts";
import type { Portrait } from "../../inspection.ts";
import { lowestMachine, type MachineRange } from "../../machine-set.ts";
import { QUEUE_KEYS } from "../../queue-order.ts";
import type { Address, Receiver } from "../../supervisor.ts";
import { LAST_TICK } from "../../timescale.ts";
import type { World } from "../../world.ts";
import { type BatchTask, requestedWork } from "./batch-task.ts";
import { FreeProcessors } from "./free-processors.ts";
import { RequestTree } from "./request-tree.ts";
import { expectedEnd, type Floor, type Request, type Scheduler } from "./scheduler.ts";

export type PartitionMessage =
  | { readonly type: "accept" | "finish"; readonly task: BatchTask }
  | { readonly type: "expire" | "replan" | "pass" };

export interface PartitionRules {
  readonly schedulerFor: (floor: Floor, partition: number) => Scheduler;
  /** How long after its release a job is given up on. */
  readonly patienceTicks: number;
  /** Told of each job that leaves. */
  readonly onLeft: (task: BatchTask, outcome: "completed" | "rejected") => void;
}

/** A running job's alarm. It is kept under the job's lowest processor, and serves the next job there too. */
interface Slot {
  readonly alarm: Alarm;
  task: BatchTask | undefined;
}

/** The state of a partition actor: one queue, and the processors that its jobs share. */
export class Partition implements Receiver<PartitionMessage>, Floor {
  readonly processors: number;
  waiting = 0;
  running = 0;
  private queuedWork = 0;
  /** Over the running jobs: processors times expected end. */
  private expectedEnds = 0;
  private readonly address: Address<PartitionMessage>;
  private readonly freeProcessors: FreeProcessors;
  private readonly scheduler: Scheduler;
  private readonly slots: (Slot | undefined)[];
  /** Every job held, if there is a timeout. They expire in the order that they came. */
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
    this.slots = new Array<Slot | undefined>(this.processors);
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

  portrait(): Portrait {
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
        scheduler.replan!();
        alarms.replan.set(Infinity);
        return;
      case "accept":
        this.accept(message.task);
        break;
      case "finish":
        this.leave(message.task, "completed");
        this.world.journal.finished("real", message.task, lowestMachine(message.task.machines!));
        break;
      case "expire":
        this.expire(byDeadline!.first as BatchTask);
        break;
    }
    alarms.pass.set(this.now);
    if (byDeadline) {
      const deadline = (byDeadline.first?.releaseTicks ?? Infinity) + this.rules.patienceTicks;
      alarms.expire.set(deadline <= LAST_TICK ? deadline : Infinity);
    }
  }

  start(job: Request, cause: StartCause): void {
    const task = job as BatchTask;
    task.startTicks = this.now;
    if (expectedEnd(task) > LAST_TICK) throw new ClockOverflow();
    task.machines = this.freeProcessors.take(task.processors);
    this.dequeue(task);
    this.running++;
    this.expectedEnds += task.processors * expectedEnd(task);
    const slot = this.slotAt(lowestMachine(task.machines));
    slot.task = task;
    slot.alarm.set(this.now + task.sizeTicks);
    this.world.journal.allocated(task, task.machines, cause);
  }

  reserve(job: Request, start: number, extra?: number): void {
    this.world.journal.reserved(job, start, extra);
  }

  private accept(task: BatchTask): void {
    this.waiting++;
    this.queuedWork += requestedWork(task);
    this.world.journal.queued(task, this.number, task.processors, task.requestedTicks);
    this.byDeadline?.add(task);
    this.scheduler.add(task);
  }

  private expire(task: BatchTask): void {
    const { journal, timescale } = this.world;
    const waited = timescale.units(this.rules.patienceTicks);
    this.leave(task, "rejected");
    journal.rejected(task, task.machines && lowestMachine(task.machines), {
      reason: "timed-out",
      value: waited,
      limit: waited,
    });
  }

  private leave(task: BatchTask, outcome: "completed" | "rejected"): void {
    if (task.machines) {
      const slot = this.slotAt(lowestMachine(task.machines));
      slot.task = undefined;
      slot.alarm.set(Infinity);
      this.freeProcessors.giveBack(task.machines);
      // Sums past 2^53 are not exact, so they start afresh whenever they can.
      this.expectedEnds = --this.running === 0 ? 0 : this.expectedEnds - task.processors * expectedEnd(task);
      this.scheduler.release?.(task);
    } else {
      this.dequeue(task);
      this.scheduler.withdraw(task);
    }
    this.byDeadline?.remove(task);
    if (this.scheduler.replan) this.alarms.replan.set(this.now);
    this.rules.onLeft(task, outcome);
  }

  private dequeue(task: BatchTask): void {
    task.isWaiting = false;
    this.queuedWork = --this.waiting === 0 ? 0 : this.queuedWork - requestedWork(task);
  }

  private slotAt(processor: number): Slot {
    const known = this.slots[processor - this.range[0]];
    if (known) return known;
    const finish = (): void => this.send({ type: "finish", task: slot.task! });
    const slot: Slot = { alarm: this.world.clock.alarm(Stage.work, processor, finish), task: undefined };
    this.slots[processor - this.range[0]] = slot;
    return slot;
  }
}
