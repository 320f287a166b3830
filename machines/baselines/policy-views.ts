import type { Cluster } from "../cluster/cluster.ts";
import type { Job } from "../job.ts";
import type { MachineView } from "../machine/machine.ts";
import type { Task } from "../machine/task.ts";
import type { PolicyContext, PolicyJob, PolicyMachine } from "./policy.ts";

/** Frozen windows on the cluster, in time units, so that a custom policy can look but not touch. */
export class PolicyViews {
  readonly context: PolicyContext;
  /** One view per job, so that a policy can key a Map by it. */
  private readonly jobs = new WeakMap<Job, { readonly view: PolicyJob; task?: Task }>();

  constructor(private readonly cluster: Cluster) {
    const { clock, timescale, journal, random } = cluster.world;
    this.context = Object.freeze({
      machines: Object.freeze(cluster.machines.map((machine) => this.machine(machine))),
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

  job(job: Job, task?: Task): PolicyJob {
    const { timescale } = this.cluster.world;
    const remainingTicks = (): number => this.remainingTicks(job);
    const entry = this.jobs.get(job) ?? {
      view: Object.freeze({
        id: job.id,
        release: timescale.timeAt(job.releaseTicks),
        size: timescale.units(job.sizeTicks),
        weight: job.weight,
        get remaining(): number {
          return timescale.units(remainingTicks());
        },
      }),
    };
    entry.task ??= task;
    this.jobs.set(job, entry);
    return entry.view;
  }

  private remainingTicks(job: Job): number {
    const task = this.jobs.get(job)?.task;
    if (!task) return job.sizeTicks;
    const { real } = this.cluster.machines[task.machine]!;
    return (
      task.remainingTicks - (task === real.running ? real.unbookedTicks(this.cluster.world.clock.now) : 0)
    );
  }

  private machine(machine: MachineView): PolicyMachine {
    const { timescale } = this.cluster.world;
    const viewOf = (task: Task): PolicyJob => this.job(task.job, task);
    return Object.freeze({
      number: machine.number,
      speed: machine.speed,
      get up(): boolean {
        return machine.up;
      },
      get backlog(): number {
        return timescale.units(machine.backlogTicks);
      },
      get count(): number {
        return machine.real.count;
      },
      get jobs(): PolicyJob[] {
        const tasks = machine.real.discipline.list();
        return tasks.sort((a, b) => a.job.index - b.job.index).map(viewOf);
      },
    });
  }
}
