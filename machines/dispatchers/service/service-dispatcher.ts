import { assert } from "../../assert.ts";
import type { Rejection } from "../../events.ts";
import type { InspectorView } from "../../inspection.ts";
import { type Job, serviceTicks } from "../../job.ts";
import type { TaskSettings } from "../../machine/task.ts";
import { ServerTask } from "../../server/server-task.ts";
import { Servers } from "../../server/servers.ts";
import { Timetable, type TimetableHandlers } from "../../server/timetable.ts";
import { WAITING_LINES } from "../../server/waiting-line.ts";
import { type ServicePolicy, type Setup, serversOf, speedsOf } from "../../setup.ts";
import type { Address, Receiver } from "../../supervisor.ts";
import type { World } from "../../world.ts";
import type { Placement } from "../baselines/placement.ts";
import { UNSIZED_PLACEMENTS } from "../baselines/placements.ts";
import { ChosenFirst } from "../custom/chosen-first.ts";
import { CustomPolicy } from "../custom/custom-policy.ts";
import { serverHosts } from "../custom/hosts.ts";
import type { OwnCode } from "../custom/own-policy.ts";
import type { Policy } from "../custom/policy.ts";
import type { Arrival, Dispatcher } from "../dispatcher.ts";
import { overCap, timeoutTicks } from "../limits.ts";
import { totalsView } from "../totals-view.ts";

const PLACEMENTS = { ...UNSIZED_PLACEMENTS, "shared-queue": (): Placement => ({ place: () => 0 }) };

/** The dispatcher actor of a service: a load balancer in front of servers with slots. */
export class ServiceDispatcher implements Dispatcher, Receiver<Arrival>, TimetableHandlers {
  readonly servers: Servers;
  private readonly address: Address<Arrival>;
  private readonly placement: Placement;
  private readonly custom: CustomPolicy | undefined;
  private readonly taskSettings: TaskSettings;
  /** An actor cannot reply to a message, so it leaves here what it made of the latest arrival. */
  private admitted: ServerTask | undefined = undefined;

  constructor(
    private readonly policy: ServicePolicy,
    setup: Setup,
    private readonly world: World,
    own?: OwnCode<Policy>,
  ) {
    const { name, serve, maxWait, target, interval } = policy;
    const ticks = (length: number | undefined): number =>
      length === undefined ? Infinity : world.timescale.positiveTicks(length);
    const shape = serversOf(setup);
    const rules = {
      slots: shape.slots,
      maxWaitTicks: ticks(maxWait),
      codel: serve === "codel" ? { targetTicks: ticks(target), intervalTicks: ticks(interval) } : undefined,
      timetable: new Timetable(world.clock, this),
    };
    this.servers = new Servers(world, speedsOf(shape), rules, (server) =>
      own?.policy.serve
        ? new ChosenFirst((tasks) => this.custom!.choose(tasks, server))
        : new WAITING_LINES[serve](),
    );
    this.custom = own && new CustomPolicy(own, serverHosts(this.servers));
    const placement = name === "custom" ? this.custom : PLACEMENTS[name](this.servers);
    assert(placement, "A custom policy comes with its code.");
    this.placement = placement;
    this.taskSettings = { patienceTicks: timeoutTicks(policy, world.timescale), level: 0 };
    this.address = world.supervisor.spawn("dispatcher", this);
  }

  get isDry(): boolean {
    return this.servers.isDry;
  }

  arrive(job: Job): ServerTask | undefined {
    this.admitted = undefined;
    this.world.supervisor.send(this.address, { type: "job.arrived", job });
    return this.admitted;
  }

  cancel(task: ServerTask, rejection: Rejection): void {
    this.servers.send(task.machine, { type: "reject", task, rejection });
  }

  complete(task: ServerTask): void {
    this.servers.send(task.machine, { type: "complete", task });
    this.custom?.completed(task);
  }

  expire(task: ServerTask): void {
    const { clock, timescale } = this.world;
    const waited = timescale.units(clock.now - task.releaseTicks);
    const reason = clock.now === task.deadline ? "timed-out" : "max-wait";
    this.cancel(task, { reason, value: waited, limit: waited });
  }

  inspectorView(): InspectorView {
    return totalsView(this.world.journal, this.world);
  }

  receive({ job }: Arrival): void {
    const { journal } = this.world;
    const number = this.placement.place(job);
    const server = this.servers.server(number);
    const rejection = this.custom?.rejectionFor(job, number) ?? overCap(this.policy, server.count);
    if (rejection) {
      journal.rejected(job, undefined, rejection);
      return;
    }
    const ticks = serviceTicks(job.sizeTicks, this.servers.speeds[number]!);
    journal.dispatched(job, number, ticks, server.backlogTicks, this.placement.cost?.());
    this.admitted = new ServerTask(job, number, ticks, this.taskSettings);
    this.custom?.admit(job, this.admitted);
    this.servers.send(number, { type: "accept", task: this.admitted });
  }
}
