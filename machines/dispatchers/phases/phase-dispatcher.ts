import { type Actor, createActor } from "xstate";
import { Cluster } from "../../cluster/cluster.ts";
import type { Rejection } from "../../events.ts";
import type { Job } from "../../job.ts";
import { ClassQueues } from "../../machine/class-queues.ts";
import { Densest } from "../../machine/densest.ts";
import { FollowPlan } from "../../machine/follow-plan.ts";
import { Lane } from "../../machine/lane.ts";
import type { Lanes } from "../../machine/machine.ts";
import { StandInCandidates } from "../../machine/stand-in-candidates.ts";
import type { Task } from "../../machine/task.ts";
import type { PhasePolicy } from "../../setup.ts";
import type { World } from "../../world.ts";
import type { Dispatcher } from "../dispatcher.ts";
import { ActiveMachines } from "./active-machines.ts";
import { type ChartEvent, phaseChart } from "./chart.ts";
import { createDispatchJob, type DispatchJob } from "./dispatch-job.ts";
import { Rules } from "./rules.ts";
import { phaseOf } from "./steps.ts";
import { TransitionFilter } from "./transition-filter.ts";

/**
 * Under `a` a machine works on its class queues. Under `b` it does so only as a plan, and keeps the real jobs
 * beside it.
 */
function lanesFor(policy: PhasePolicy, rules: Rules, { journal, gauges }: World): Lanes {
  if (policy.name === "a") {
    const real = new Lane("real", new ClassQueues(rules, gauges, true), journal);
    return { real, queued: real };
  }
  const plan = new Lane("plan", new ClassQueues(rules, gauges, false), journal);
  const order = policy.serve === "densest" ? new Densest() : new FollowPlan(plan);
  return {
    real: new Lane("real", order, journal),
    queued: plan,
    standIns: policy.standIns && new StandInCandidates(),
  };
}

/** Dispatches each job under the current phase, and sends the chart those events that would move it. */
export class PhaseDispatcher implements Dispatcher {
  readonly cluster: Cluster;
  readonly expiresByMachine = true;
  readonly chart: Actor<typeof phaseChart>;
  private readonly dispatchJob: DispatchJob;
  private readonly activeMachines: ActiveMachines;
  private filter: TransitionFilter;

  constructor(policy: PhasePolicy, speeds: readonly number[], world: World) {
    const rules = new Rules(policy, world.timescale);
    this.cluster = new Cluster(world, speeds, () => lanesFor(policy, rules, world));
    this.activeMachines = new ActiveMachines(speeds.length);
    const input = { cluster: this.cluster, rules, activeMachines: this.activeMachines };
    this.chart = createActor(phaseChart, { id: "dispatcher", input, parent: world.supervisor.actor }).start();
    this.filter = new TransitionFilter(this.chart.getSnapshot());
    this.dispatchJob = createDispatchJob(this.cluster, rules);
  }

  get isDry(): boolean {
    return this.cluster.isDry;
  }

  arrive(job: Job): Task | undefined {
    if (this.filter.passesArrived(job)) this.send({ type: "job.arrived", job });
    const phase = phaseOf(this.filter.context);
    const task = this.dispatchJob(job, phase);
    if (task) this.activeMachines.add(this.cluster.machine(task.machine));
    phase.count(job, task === undefined);
    if (this.filter.passesCounted(job)) this.send({ type: "job.counted", job });
    return task;
  }

  cancel(task: Task, rejection: Rejection): void {
    this.cluster.send(task.machine, { type: "cancel", task, rejection });
  }

  close(): void {
    this.send({ type: "machines.dry" });
  }

  private send(event: ChartEvent): void {
    this.cluster.world.supervisor.send(this.chart, event);
    this.filter = new TransitionFilter(this.chart.getSnapshot());
  }
}
