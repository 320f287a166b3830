import type { Rejection, StopCause } from "../events.ts";
import type { InspectorView } from "../inspection.ts";
import type { Address, Receiver } from "../supervisor.ts";
import type { World } from "../world.ts";
import { Codel, type CodelSettings } from "./codel.ts";
import { NO_SLOT, type ServerTask } from "./server-task.ts";
import type { Timetable } from "./timetable.ts";
import type { WaitingLine } from "./waiting-line.ts";

export type ServerMessage =
  | { readonly type: "accept" | "complete"; readonly task: ServerTask }
  | { readonly type: "reject"; readonly task: ServerTask; readonly rejection: Rejection }
  | { readonly type: "fail" | "recover" };

/** What all the servers of a run have in common. */
export interface ServerRules {
  readonly slots: number;
  /** Infinity under a policy without `maxWait`. */
  readonly maxWaitTicks: number;
  readonly codel: CodelSettings | undefined;
  readonly timetable: Timetable;
}

/** The state of a server actor: some slots, each of which runs one job to its end, and one queue. */
export class Server implements Receiver<ServerMessage> {
  readonly address: Address<ServerMessage>;
  /** The jobs that it holds, whether they wait or have a slot. */
  count = 0;
  waiting = 0;
  /** The job in each slot that has ever been used. */
  private readonly occupants: (ServerTask | undefined)[] = [];
  /** The slot that was freed last is used first, so a server with room to spare touches only a few. */
  private readonly freed: number[] = [];
  private readonly codel: Codel | undefined;
  private isUp = true;
  /** The unfinished work as of `updatedAt`. It goes into the log, and no rule reads it. */
  private workTicks = 0;
  private updatedAt = 0;

  constructor(
    readonly number: number,
    private readonly line: WaitingLine,
    private readonly rules: ServerRules,
    private readonly world: World,
  ) {
    this.codel = rules.codel && new Codel(rules.codel, world, number);
    this.address = world.supervisor.spawn(`server-${number}`, this);
  }

  get backlogTicks(): number {
    const working = this.isUp ? this.count - this.waiting : 0;
    return this.workTicks - working * (this.world.clock.now - this.updatedAt);
  }

  /** The jobs that have a slot, and then those that wait. */
  list(): ServerTask[] {
    return [...this.inSlots(), ...(this.line.list() as ServerTask[])];
  }

  inspectorView(): InspectorView {
    const { clock, timescale } = this.world;
    return {
      value: !this.isUp ? "down" : this.count > 0 ? "working" : "idle",
      context: {
        time: timescale.timeAt(clock.now),
        running: this.inSlots().map(({ index }) => index),
        waiting: this.waiting,
      },
    };
  }

  receive(message: ServerMessage): void {
    const { clock, gauges, journal } = this.world;
    this.workTicks = this.backlogTicks;
    this.updatedAt = clock.now;
    switch (message.type) {
      case "accept":
        this.accept(message.task);
        break;
      case "complete":
        this.complete(message.task);
        break;
      case "reject":
        this.reject(message.task, message.rejection);
        break;
      case "fail":
      case "recover": {
        this.isUp = message.type === "recover";
        const change = this.isUp ? "recovered" : "failed";
        gauges.reportChange(this.number, change);
        journal.record({ type: `machine.${change}`, machine: this.number });
        for (const task of this.inSlots()) this.pauseOrResume(task);
        break;
      }
    }
    this.fillSlots();
    // The gauges are what placements read, so they are given no work.
    gauges.report(this.number, clock.now, 0, this.count, Number.NaN);
  }

  private get hasFreeSlot(): boolean {
    return this.isUp && this.count - this.waiting < this.rules.slots;
  }

  private inSlots(): ServerTask[] {
    return this.occupants.filter((task) => task !== undefined);
  }

  private accept(task: ServerTask): void {
    const { timetable, maxWaitTicks } = this.rules;
    // A job that finds a free slot leaves the queue at once, so it needs no deadline there.
    if (!this.hasFreeSlot) timetable.add(task, Math.min(task.deadline, task.releaseTicks + maxWaitTicks));
    this.count++;
    this.waiting++;
    this.workTicks += task.remainingTicks;
    this.line.add(task);
  }

  private fillSlots(): void {
    while (this.waiting > 0 && this.hasFreeSlot) {
      const task = this.line.pick() as ServerTask;
      const rejection = this.codel?.rejectionFor(task);
      if (rejection) this.reject(task, rejection);
      else this.start(task);
    }
  }

  private start(task: ServerTask): void {
    this.rules.timetable.remove(task);
    this.line.remove(task);
    this.waiting--;
    task.startedAt = this.world.clock.now;
    task.slot = this.freed.pop() ?? this.occupants.length;
    this.occupants[task.slot] = task;
    this.work(task);
  }

  private work(task: ServerTask): void {
    const { clock, journal } = this.world;
    task.endsAt = clock.now + task.remainingTicks;
    this.rules.timetable.add(task, task.deadline);
    journal.startedInSlot(task, this.number, task.slot);
  }

  private stop(task: ServerTask, cause: StopCause): void {
    const { clock, journal } = this.world;
    const { index: job, slot } = task;
    const remaining = task.endsAt - clock.now;
    task.remainingTicks = remaining;
    task.endsAt = Infinity;
    journal.record({ type: "work.stopped", job, machine: this.number, cause, remaining, slot });
  }

  private pauseOrResume(task: ServerTask): void {
    const { timetable } = this.rules;
    timetable.remove(task);
    if (this.isUp) this.work(task);
    else {
      this.stop(task, "outage");
      timetable.add(task, task.deadline);
    }
  }

  private complete(task: ServerTask): void {
    this.rules.timetable.remove(task);
    task.remainingTicks = 0;
    this.release(task);
    this.world.journal.finishedInSlot(task, this.number, task.slot);
  }

  private reject(task: ServerTask, rejection: Rejection): void {
    this.rules.timetable.remove(task);
    if (task.endsAt !== Infinity) this.stop(task, "rejected");
    this.release(task);
    this.world.journal.rejected(task, this.number, rejection);
  }

  private release(task: ServerTask): void {
    task.held = false;
    this.count--;
    this.workTicks -= task.remainingTicks;
    if (task.slot === NO_SLOT) {
      this.line.remove(task);
      this.waiting--;
    } else {
      this.occupants[task.slot] = undefined;
      this.freed.push(task.slot);
    }
  }
}
