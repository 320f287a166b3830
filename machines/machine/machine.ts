import { assert } from "../assert.ts";
import { type Alarm, Stage } from "../clock.ts";
import type { Rejection } from "../events.ts";
import type { InspectorView } from "../inspection.ts";
import { serviceTicks } from "../job.ts";
import type { Address, Receiver } from "../supervisor.ts";
import { LAST_TICK } from "../timescale.ts";
import type { World } from "../world.ts";
import type { ClassQueues } from "./class-queues.ts";
import type { Lane } from "./lane.ts";
import { SortedTasks } from "./sorted-tasks.ts";
import type { StandInCandidates } from "./stand-in-candidates.ts";
import { Task } from "./task.ts";

export type MachineMessage =
  | { readonly type: "accept" | "find-stand-in"; readonly task: Task }
  | { readonly type: "reject" | "cancel"; readonly task: Task; readonly rejection: Rejection }
  | { readonly type: "shelve" | "wake" | "expire" | "fail" | "recover" };

/** The lanes that a policy gives a machine. */
export interface Lanes {
  readonly real: Lane;
  /** The lane with the class queues: the real one under `a`, the plan under `b`, none under a baseline. */
  readonly queued?: Lane<ClassQueues>;
  /** This is present only under `b` with stand-ins. */
  readonly standIns?: StandInCandidates;
}

/** Turns a machine's alarms into messages to it. */
export interface AlarmHandlers {
  readonly wake: (machine: number) => void;
  readonly expire: (machine: number) => void;
}

/** What other actors may read of a machine. */
export type MachineView = Omit<Machine, "receive" | "address">;

/** The state of a machine actor. */
export class Machine implements Receiver<MachineMessage> {
  readonly address: Address<MachineMessage>;
  readonly real: Lane;
  readonly queued: Lane<ClassQueues> | undefined;
  private readonly plan: Lane<ClassQueues> | undefined;
  private readonly standIns: StandInCandidates | undefined;
  private deadlines: SortedTasks | undefined = undefined;
  private readonly workAlarm: Alarm;
  private deadlineAlarm: Alarm | undefined = undefined;

  constructor(
    readonly number: number,
    readonly speed: number,
    lanes: Lanes,
    private readonly world: World,
    private readonly handlers: AlarmHandlers,
  ) {
    this.real = lanes.real;
    this.queued = lanes.queued;
    this.plan = lanes.queued?.kind === "plan" ? lanes.queued : undefined;
    this.standIns = lanes.standIns;
    this.workAlarm = world.clock.alarm(Stage.work, number, handlers.wake);
    this.address = world.supervisor.spawn(`machine-${number}`, this);
  }

  get up(): boolean {
    return this.world.gauges.isUp(this.number);
  }

  /** Its unfinished real work, whether that is live or shelved. */
  get backlogTicks(): number {
    return this.world.gauges.backlogTicks(this.number, this.world.clock.now);
  }

  /** load(i,k): the remaining work in a live queue. */
  loadTicks(jobClass: number): number {
    return this.world.gauges.loadTicks(this.number, jobClass, this.world.clock.now);
  }

  /** How long a job of this size takes here. */
  serviceTicks(sizeTicks: number): number {
    return serviceTicks(sizeTicks, this.speed);
  }

  inspectorView(): InspectorView {
    const { real, plan, queued } = this;
    const { clock, timescale } = this.world;
    const loads = queued?.discipline.live.map(({ jobClass }) => [
      jobClass,
      timescale.units(this.loadTicks(jobClass)),
    ]);
    return {
      value: !this.up ? "down" : real.running ? "working" : "idle",
      context: {
        time: timescale.timeAt(clock.now),
        job: real.running?.index ?? null,
        jobs: real.count,
        backlog: timescale.units(this.backlogTicks),
        ...(plan && { plannedJob: plan.running?.index ?? null }),
        ...(loads && { [plan ? "plannedLoads" : "loads"]: Object.fromEntries(loads) }),
      },
    };
  }

  receive(message: MachineMessage): void {
    this.advance();
    switch (message.type) {
      case "wake":
        break;
      case "accept":
        this.accept(message.task);
        break;
      case "reject":
        this.reject(message.task, message.rejection);
        break;
      case "cancel":
        // The plan of `b` keeps the job, as it does one that expires.
        this.drop(message.task.real ?? message.task, message.rejection);
        break;
      case "find-stand-in":
        this.rejectStandIn(message.task);
        break;
      case "shelve":
        this.shelve();
        break;
      case "expire":
        this.expire();
        break;
      case "fail":
        this.world.gauges.reportChange(this.number, "failed");
        this.world.journal.record({ type: "machine.failed", machine: this.number });
        this.plan?.stop("outage");
        this.real.stop("outage");
        break;
      case "recover":
        this.world.gauges.reportChange(this.number, "recovered");
        this.world.journal.record({ type: "machine.recovered", machine: this.number });
        break;
    }
    this.reschedule();
  }

  private advance(): void {
    const { now } = this.world.clock;
    const completed = this.real.advance(now);
    if (completed) this.forget(completed);
    const finishedInPlan = this.plan?.advance(now);
    if (finishedInPlan?.real?.held) this.standIns?.add(finishedInPlan);
  }

  private reschedule(): void {
    const { clock, gauges } = this.world;
    if (this.up) {
      // The plan goes first, since the real choice may follow it.
      this.plan?.resume();
      this.real.resume();
    }
    const served = this.queued?.running;
    gauges.report(
      this.number,
      clock.now,
      this.real.backlogTicks,
      this.real.count,
      served?.live ? served.jobClass : Number.NaN,
    );
    this.workAlarm.set(Math.min(this.real.wakesAt, this.plan?.wakesAt ?? Infinity));
    this.deadlineAlarm?.set(this.deadlines?.first?.deadline ?? Infinity);
  }

  private accept(task: Task): void {
    let real = task;
    if (this.plan) {
      this.plan.add(task);
      real = new Task(task, task.machine, task.remainingTicks, task.settings, task.jobClass);
      task.real = real;
    }
    this.real.add(real);
    if (real.deadline <= LAST_TICK) {
      this.deadlines ??= new SortedTasks((held) => held.deadline);
      this.deadlineAlarm ??= this.world.clock.alarm(Stage.deadline, this.number, this.handlers.expire);
      this.deadlines.add(real);
    }
  }

  private reject(task: Task, rejection: Rejection): void {
    if (this.plan) {
      if (task.live) this.plan.remove(task);
      const { reason } = rejection;
      this.world.journal.record({ type: "plan.dropped", job: task.index, machine: this.number, reason });
    }
    const real = task.real ?? task;
    if (real.held) this.drop(real, rejection);
  }

  private rejectStandIn(completed: Task): void {
    assert(this.standIns, "Only a policy with stand-ins asks for one.");
    const task = this.standIns.standInFor(completed);
    if (!task) return;
    this.drop(task, { reason: "stand-in", value: task.weight, limit: completed.weight }, completed.index);
  }

  private shelve(): void {
    const lane = this.queued;
    assert(lane, "Only a machine with class queues is asked to shelve them.");
    this.plan?.stop("shelved");
    for (const task of lane.discipline.shelve()) {
      this.plan?.uncount(task);
      this.world.journal.shelved(lane.kind, task, this.number);
    }
  }

  private expire(): void {
    const { clock, timescale } = this.world;
    const { deadlines } = this;
    assert(deadlines, "Only a task with a deadline sets this alarm.");
    const reason = this.plan ? "expired" : "timed-out";
    for (let task = deadlines.first; task?.deadline === clock.now; task = deadlines.first) {
      const waited = timescale.units(task.settings.patienceTicks);
      this.drop(task, { reason, value: waited, limit: waited });
    }
  }

  private drop(real: Task, rejection: Rejection, insteadOf?: number): void {
    this.real.remove(real);
    this.forget(real);
    this.world.journal.rejected(real, this.number, rejection, insteadOf);
  }

  private forget(real: Task): void {
    this.standIns?.forget(real);
    if (this.deadlines && real.deadline <= LAST_TICK) this.deadlines.remove(real);
  }
}
