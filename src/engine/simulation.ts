import type { InspectionEvent } from "xstate";
import { assert } from "../../machines/assert.ts";
import { Clients } from "../../machines/clients/clients.ts";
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
import { AlarmQueue } from "./alarm-queue.ts";
import { dispatcherFor } from "./dispatchers.ts";
import { scheduleOutages } from "./downtime.ts";

/**
 * Machines that are created together lie together in memory, and run faster. In a larger cluster each is created
 * when it is first needed, to save memory.
 */
const MOST_CREATED_EAGERLY = 2 ** 14;

/** The kernel: a clock, its alarms, and the actors that they drive. It takes one step at a time. */
export class Simulation implements Clock {
  now = 0;
  readonly world: World;
  readonly dispatcher: Dispatcher;
  private readonly clients: Clients | undefined;
  private readonly alarms = new AlarmQueue();

  constructor(
    setup: Setup,
    emit: (event: RunEvent) => void,
    custom?: OwnPolicy,
    inspect?: (event: InspectionEvent) => void,
  ) {
    const timescale = new Timescale(setup);
    const emitToClients = (event: RunEvent): void => {
      emit(event);
      this.clients?.hear(event);
    };
    const logsQueues = setup.workload.siteDetails !== undefined;
    const journal = new Journal(this, setup.clients ? emitToClients : emit, logsQueues);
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
    this.clients =
      setup.clients &&
      new Clients(setup.clients, this.dispatcher, this.world, seededRandom(setup.seed, "jitter"));
    const cluster = this.dispatcher.cluster ?? this.dispatcher.servers;
    // An inspector is shown every machine from the start.
    if (cluster && (inspect || cluster.size <= MOST_CREATED_EAGERLY)) cluster.makeAll();
    scheduleOutages(setup, this, (machine, type) => {
      assert(cluster, "Only a cluster of machine actors has outages.");
      cluster.send(machine, { type });
    });
    journal.record({ type: "run.started", setup });
  }

  /**
   * Takes the next step, given the input's next job (undefined after the last): fires an alarm that is
   * due first, or else admits the job, or else ends the run.
   */
  step(next: Job | undefined): "fired" | "admitted" | "ended" {
    if (next) {
      if (next.releaseTicks > LAST_TICK) throw new ClockOverflow();
      if (this.fireBefore(next.releaseTicks, Stage.arrival)) return "fired";
      this.now = next.releaseTicks;
      if (this.clients) this.clients.request(next);
      else {
        this.world.journal.arrived(next);
        this.dispatcher.arrive(next);
      }
      return "admitted";
    }
    const isDry = this.dispatcher.isDry && (this.clients?.isDry ?? true);
    if (!isDry && this.fireBefore(Infinity, Stage.work)) return "fired";
    this.dispatcher.close?.();
    this.world.journal.record({ type: "run.ended" });
    return "ended";
  }

  /** Fires the next alarm, if it comes before this stage of this tick. */
  fireBefore(tick: number, stage: Stage): boolean {
    const { first } = this.alarms;
    if (!first.isDue(tick, stage)) return false;
    this.now = first.tick;
    first.fire();
    return true;
  }

  alarm(stage: Stage, rank: number, fire: (rank: number) => void): Alarm {
    return this.alarms.alarm(stage, rank, fire);
  }
}
