import { assert } from "../../assert.ts";
import { Cluster } from "../../cluster/cluster.ts";
import type { Rejection } from "../../events.ts";
import type { InspectorView } from "../../inspection.ts";
import type { Job } from "../../job.ts";
import { Densest } from "../../machine/densest.ts";
import { Fifo } from "../../machine/fifo.ts";
import { Lane } from "../../machine/lane.ts";
import type { MachineView } from "../../machine/machine.ts";
import { Task, type TaskSettings } from "../../machine/task.ts";
import { countMachines } from "../../machine-set.ts";
import type { BaselinePolicy } from "../../setup.ts";
import type { AdmissionRequest, Shedder } from "../../shedders/shedder.ts";
import { shedderFor } from "../../shedders/shedders.ts";
import type { Address, Receiver } from "../../supervisor.ts";
import type { World } from "../../world.ts";
import { ChosenFirst } from "../custom/chosen-first.ts";
import { CustomPolicy } from "../custom/custom-policy.ts";
import { machineHosts } from "../custom/hosts.ts";
import type { OwnCode } from "../custom/own-policy.ts";
import type { Policy } from "../custom/policy.ts";
import type { Arrival, Dispatcher } from "../dispatcher.ts";
import { overCap, timeoutTicks } from "../limits.ts";
import { totalsView } from "../totals-view.ts";
import type { Placement } from "./placement.ts";
import { PLACEMENTS } from "./placements.ts";

/**
 * The dispatcher actor of the baselines and of custom policies. It places each job, and then asks whether any rule
 * rejects it.
 */
export class BaselineDispatcher implements Dispatcher, Receiver<Arrival> {
  readonly cluster: Cluster;
  readonly expiresByMachine = true;
  private readonly address: Address<Arrival>;
  private readonly placement: Placement;
  private readonly custom: CustomPolicy | undefined;
  private readonly shedder: Shedder | undefined;
  private emptiest: Placement | undefined = undefined;
  private readonly taskSettings: TaskSettings;
  /** An actor cannot reply to a message, so it leaves here what it made of the latest arrival. */
  private admitted: Task | undefined = undefined;

  constructor(
    private readonly settings: BaselinePolicy,
    speeds: readonly number[],
    world: World,
    own?: OwnCode<Policy>,
  ) {
    this.cluster = new Cluster(world, speeds, (machine) => {
      const order = own?.policy.serve
        ? new ChosenFirst((tasks) => custom!.choose(tasks, machine))
        : settings.serve === "densest"
          ? new Densest()
          : new Fifo();
      return { real: new Lane("real", order, world.journal) };
    });
    const custom: CustomPolicy | undefined = own && new CustomPolicy(own, machineHosts(this.cluster));
    if (custom && own?.policy.completed) this.cluster.onCompleted = (task) => custom.completed(task);
    this.custom = custom;
    const placement = settings.name === "custom" ? custom : PLACEMENTS[settings.name](this.cluster);
    assert(placement, "A custom policy comes with its code.");
    this.placement = placement;
    this.shedder = shedderFor(settings, world.journal, speeds.length, world);
    this.taskSettings = { patienceTicks: timeoutTicks(settings, world.timescale), level: 0 };
    this.address = world.supervisor.spawn("dispatcher", this);
  }

  get isDry(): boolean {
    return this.cluster.isDry;
  }

  arrive(job: Job): Task | undefined {
    this.admitted = undefined;
    this.cluster.world.supervisor.send(this.address, { type: "job.arrived", job });
    return this.admitted;
  }

  cancel(task: Task, rejection: Rejection): void {
    this.cluster.send(task.machine, { type: "cancel", task, rejection });
  }

  inspectorView(): InspectorView {
    return totalsView(this.cluster.world.journal, this.cluster.world);
  }

  receive({ job }: Arrival): void {
    const { journal } = this.cluster.world;
    const machine = this.cluster.machine(this.placement.place(job));
    const rejection =
      this.shedder?.rejectionFor(this.admissionRequest(job, machine)) ??
      this.custom?.rejectionFor(job, machine.number) ??
      overCap(this.settings, machine.real.count);
    if (rejection) {
      journal.rejected(job, undefined, rejection);
      return;
    }
    const serviceTicks = machine.serviceTicks(job.sizeTicks);
    journal.dispatched(job, machine.number, serviceTicks, machine.backlogTicks, this.placement.cost?.());
    const task = new Task(job, machine.number, serviceTicks, this.taskSettings);
    this.admitted = task;
    this.custom?.admit(job, task);
    this.cluster.send(machine.number, { type: "accept", task });
  }

  private admissionRequest(job: Job, { backlogTicks, real }: MachineView): AdmissionRequest {
    const canStartNow = (): boolean => {
      this.emptiest ??= PLACEMENTS["least-work"](this.cluster);
      return (
        real.count === 0 ||
        (real.count === 1 && this.cluster.world.gauges.jobs(this.emptiest.place(job)) === 0)
      );
    };
    return {
      weight: job.weight,
      workTicks: job.sizeTicks,
      machines: countMachines(this.cluster.eligible(job)),
      backlogTicks,
      canStartNow,
    };
  }
}
