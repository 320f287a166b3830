import { assert } from "../../assert.ts";
import type { Cluster } from "../../cluster/cluster.ts";
import type { Job } from "../../job.ts";
import type { MachineView } from "../../machine/machine.ts";
import { byArrival, type Task } from "../../machine/task.ts";
import type { PolicyContext, PolicyJob, PolicyMachine } from "./policy.ts";

/** Read-only views of the cluster in time units, so that a custom policy cannot change its state. */
export class PolicyViews {
  readonly context: PolicyContext;
  /** Each job keeps one view, so that a policy can use it as the key of a Map. A job's task has the same view. */
  private readonly views = new WeakMap<Job | Task, PolicyJob>();
  private readonly tasks = new WeakMap<PolicyJob, Task>();
  private readonly liveFigures: PropertyDescriptorMap;

  constructor(private readonly cluster: Cluster) {
    this.liveFigures = liveFigures(cluster, (task) => this.held(task));
    const { clock, timescale, journal, random } = cluster.world;
    this.context = Object.freeze({
      machines: Object.freeze(cluster.speeds.map((speed, number) => this.machine(number, speed))),
      random,
      get now(): number {
        return timescale.timeAt(clock.now);
      },
      get arrivedWeight(): number {
        return journal.arrivedWeight;
      },
      get rejectedWeight(): number {
        return journal.rejectedWeight;
      },
    });
  }

  arriving(job: Job): PolicyJob {
    const known = this.views.get(job);
    if (known) return known;
    const { timescale } = this.cluster.world;
    const remainingTicks = (): number => this.remainingTicks(this.tasks.get(view)) ?? job.sizeTicks;
    const view: PolicyJob = Object.freeze({
      id: job.id,
      release: timescale.timeAt(job.releaseTicks),
      size: timescale.units(job.sizeTicks),
      weight: job.weight,
      get remaining(): number {
        return timescale.units(remainingTicks());
      },
    });
    this.views.set(job, view);
    return view;
  }

  admit(job: Job, task: Task): void {
    const view = this.arriving(job);
    this.views.set(task, view);
    this.tasks.set(view, task);
  }

  held(task: Task): PolicyJob {
    const view = this.views.get(task);
    assert(view, "A task is admitted before a machine holds it.");
    return view;
  }

  private remainingTicks(task: Task | undefined): number | undefined {
    if (!task) return undefined;
    const { real } = this.cluster.machine(task.machine);
    return (
      task.remainingTicks - (task === real.running ? real.ticksSinceUpdate(this.cluster.world.clock.now) : 0)
    );
  }

  /**
   * All machines share the same getters, since closures for each of a million machines would take too much memory.
   */
  private machine(number: number, speed: number): PolicyMachine {
    return Object.freeze(Object.defineProperties({ number, speed }, this.liveFigures)) as PolicyMachine;
  }
}

function liveFigures(cluster: Cluster, viewOf: (task: Task) => PolicyJob): PropertyDescriptorMap {
  const { timescale, gauges } = cluster.world;
  const made = new Map<number, MachineView>();
  cluster.watch((machine) => made.set(machine.number, machine));
  const figures: Omit<PolicyMachine, "number" | "speed"> & ThisType<PolicyMachine> = {
    get up(): boolean {
      return gauges.isUp(this.number);
    },
    get backlog(): number {
      return timescale.units(made.get(this.number)?.backlogTicks ?? 0);
    },
    get count(): number {
      return made.get(this.number)?.real.count ?? 0;
    },
    get jobs(): PolicyJob[] {
      return made.get(this.number)?.real.discipline.list().sort(byArrival).map(viewOf) ?? [];
    },
  };
  return Object.getOwnPropertyDescriptors(figures);
}
