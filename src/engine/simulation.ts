import { Gauges } from "../../machines/cluster/gauges.ts";
import { BaselineDispatcher } from "../../machines/dispatchers/baselines/baseline-dispatcher.ts";
import type { Policy } from "../../machines/dispatchers/custom/policy.ts";
import type { Dispatcher } from "../../machines/dispatchers/dispatcher.ts";
import { PhaseDispatcher } from "../../machines/dispatchers/phases/phase-dispatcher.ts";
import { ClockOverflow } from "../../machines/errors.ts";
import type { RunEvent } from "../../machines/events.ts";
import type { Job } from "../../machines/job.ts";
import { Journal } from "../../machines/journal.ts";
import { hasPhases, type Setup, speedsOf } from "../../machines/setup.ts";
import { Supervisor } from "../../machines/supervisor.ts";
import { LAST_TICK, Timescale } from "../../machines/timescale.ts";
import type { Clock, World } from "../../machines/world.ts";
import { seededRandom } from "../base/random.ts";
import { Agenda } from "./agenda.ts";
import { Downtime } from "./downtime.ts";

const WAKE = { type: "wake" } as const;
const EXPIRE = { type: "expire" } as const;

/**
 * The kernel: a clock, an agenda, and the actors that they drive. It takes one step at a time.
 * Alarms are numbered so that within an instant completions come first, then expiries, then outages.
 */
export class Simulation implements Clock {
  now = 0;
  readonly world: World;
  readonly dispatcher: Dispatcher;
  private readonly machines: number;
  private readonly agenda: Agenda;
  private readonly downtime: Downtime;

  constructor(setup: Setup, emit: (event: RunEvent) => void, custom?: Policy) {
    const timescale = new Timescale(setup);
    const journal = new Journal(this, emit);
    const random = seededRandom(setup.seed, "policy");
    this.world = {
      clock: this,
      timescale,
      journal,
      gauges: new Gauges(setup.machines),
      supervisor: new Supervisor(),
      random,
    };
    this.machines = setup.machines;
    this.downtime = new Downtime(setup, timescale);
    this.agenda = new Agenda(2 * this.machines + this.downtime.count);
    for (let cause = 0; cause < this.downtime.count; cause++) this.setOutageAlarm(cause);
    this.dispatcher = hasPhases(setup.policy)
      ? new PhaseDispatcher(setup.policy, speedsOf(setup), this.world)
      : new BaselineDispatcher(setup.policy, speedsOf(setup), this.world, custom);
    journal.record({ type: "run.started", setup });
  }

  /**
   * Takes the next step, given the next job to arrive (undefined after the last): rings an alarm that is
   * due first, or else admits the job, or else ends the run.
   */
  step(next: Job | undefined): "rang" | "admitted" | "ended" {
    if (next) {
      if (next.releaseTicks > LAST_TICK) throw new ClockOverflow();
      if (this.ringBy(next.releaseTicks)) return "rang";
      this.now = next.releaseTicks;
      this.world.journal.arrived(next);
      this.dispatcher.arrive(next);
      return "admitted";
    }
    if (!this.dispatcher.cluster.isDry && this.ringBy(LAST_TICK)) return "rang";
    this.dispatcher.close?.();
    this.world.journal.record({ type: "run.ended" });
    return "ended";
  }

  /** Rings the next alarm, if it is due by `tick`. */
  ringBy(tick: number): boolean {
    const { machines, agenda } = this;
    if (agenda.nextTick > tick) return false;
    const { cluster } = this.dispatcher;
    const alarm = agenda.next;
    this.now = agenda.nextTick;
    if (alarm < machines) cluster.send(alarm, WAKE);
    else if (alarm < 2 * machines) cluster.send(alarm - machines, EXPIRE);
    else {
      const change = this.downtime.toggle(alarm - 2 * machines);
      cluster.send(change.machine, change);
      this.setOutageAlarm(alarm - 2 * machines);
    }
    return true;
  }

  setWorkAlarm(machine: number, tick: number): void {
    this.agenda.set(machine, tick);
  }

  setDeadlineAlarm(machine: number, tick: number): void {
    this.agenda.set(this.machines + machine, tick);
  }

  private setOutageAlarm(cause: number): void {
    this.agenda.set(2 * this.machines + cause, this.downtime.nextTick(cause));
  }
}
