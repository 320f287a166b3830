import type { InspectionEvent } from "xstate";
import { type Alarm, type Clock, Stage } from "../../machines/clock.ts";
import { Gauges } from "../../machines/cluster/gauges.ts";
import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import type { Dispatcher } from "../../machines/dispatchers/dispatcher.ts";
import { ClockOverflow } from "../../machines/errors.ts";
import type { RunEvent } from "../../machines/events.ts";
import type { Job } from "../../machines/job.ts";
import { Journal } from "../../machines/journal.ts";
import type { Setup } from "../../machines/setup.ts";
import { Supervisor } from "../../machines/supervisor.ts";
import { LAST_TICK, Timescale } from "../../machines/timescale.ts";
import type { World } from "../../machines/world.ts";
import { seededRandom } from "../base/random.ts";
import { Agenda } from "./agenda.ts";
import { dispatcherFor } from "./dispatchers.ts";
import { scheduleOutages } from "./downtime.ts";

/** Machines that are made together lie together in memory, and run faster. In a vaster cluster, each waits for a job. */
const MOST_MADE_AT_ONCE = 2 ** 14;

/** The kernel: a clock, an agenda, and the actors that they drive. It takes one step at a time. */
export class Simulation implements Clock {
  now = 0;
  readonly world: World;
  readonly dispatcher: Dispatcher;
  private readonly agenda = new Agenda();

  constructor(
    setup: Setup,
    emit: (event: RunEvent) => void,
    custom?: OwnPolicy,
    inspect?: (event: InspectionEvent) => void,
  ) {
    const timescale = new Timescale(setup);
    const journal = new Journal(this, emit);
    const random = seededRandom(setup.seed, "policy");
    this.world = {
      clock: this,
      timescale,
      journal,
      gauges: new Gauges(setup.machines),
      supervisor: new Supervisor(inspect),
      random,
    };
    this.dispatcher = dispatcherFor(setup, this.world, custom);
    const { cluster } = this.dispatcher;
    // An inspector is shown every machine from the start.
    if (cluster && (inspect || cluster.size <= MOST_MADE_AT_ONCE)) cluster.makeAll();
    scheduleOutages(setup, this, (machine, type) => cluster!.send(machine, { type }));
    journal.record({ type: "run.started", setup });
  }

  /**
   * Takes the next step, given the next job to arrive (undefined after the last): rings an alarm that is
   * due first, or else admits the job, or else ends the run.
   */
  step(next: Job | undefined): "rang" | "admitted" | "ended" {
    if (next) {
      if (next.releaseTicks > LAST_TICK) throw new ClockOverflow();
      if (this.ringBefore(next.releaseTicks, Stage.arrival)) return "rang";
      this.now = next.releaseTicks;
      this.world.journal.arrived(next);
      this.dispatcher.arrive(next);
      return "admitted";
    }
    if (!this.dispatcher.isDry && this.ringBefore(Infinity, Stage.work)) return "rang";
    this.dispatcher.close?.();
    this.world.journal.record({ type: "run.ended" });
    return "ended";
  }

  /** Rings the next alarm, if it comes before this stage of this tick. */
  ringBefore(tick: number, stage: Stage): boolean {
    const { agenda } = this;
    if (!agenda.isDue(tick, stage)) return false;
    this.now = agenda.nextTick;
    agenda.ringNext();
    return true;
  }

  alarm(stage: Stage, rank: number, ring: (rank: number) => void): Alarm {
    return this.agenda.alarm(stage, rank, ring);
  }
}
