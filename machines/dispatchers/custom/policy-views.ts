import { assert } from "../../assert.ts";
import type { Job } from "../../job.ts";
import { byArrival, type Task } from "../../machine/task.ts";
import type { OwnContext, OwnJob } from "./common.ts";
import type { Hosts } from "./hosts.ts";
import type { PolicyContext, PolicyJob, PolicyMachine } from "./policy.ts";

type Controls = Pick<OwnContext<PolicyJob>, "parameters" | "setTimer" | "drop">;

/** Read-only views of the cluster in time units, so that a custom policy cannot change its state. */
export class PolicyViews {
  readonly context: PolicyContext;
  /** Each job keeps one view, so that a policy can use it as the key of a Map. A job's task has the same view. */
  private readonly views = new WeakMap<Job | Task, PolicyJob>();
  private readonly tasks = new WeakMap<PolicyJob, Task>();

  constructor(
    readonly hosts: Hosts,
    controls: Controls,
  ) {
    const { clock, timescale, journal, random } = hosts.pool.world;
    const figures = { ...liveFigures(hosts, (task) => this.held(task)), ...hosts.machineFields };
    const machines = hosts.pool.speeds.map((speed, number) =>
      frozen<PolicyMachine>({ number, speed }, figures),
    );
    this.context = Object.freeze({
      ...controls,
      machines: Object.freeze(machines),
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
    const { id, releaseTicks, weight, details, attempt = 1 } = job;
    const release = this.hosts.pool.world.timescale.timeAt(releaseTicks);
    const common: OwnJob = { id, release, weight, user: details?.user, queue: details?.queue, attempt };
    const view: PolicyJob = frozen(
      common,
      this.hosts.jobFields(job, () => this.tasks.get(view)),
    );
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

  /** The task behind a policy's answer, if that is a job that some machine holds. */
  taskOf(answer: unknown): Task | undefined {
    const task = this.tasks.get(answer as PolicyJob);
    return task?.held ? task : undefined;
  }
}

function frozen<View>(fields: object, more: PropertyDescriptorMap): View {
  return Object.freeze(Object.defineProperties(fields, more)) as View;
}

/** All machines share these getters, since closures for each of a million machines would take too much memory. */
function liveFigures(hosts: Hosts, viewOf: (task: Task) => PolicyJob): PropertyDescriptorMap {
  const figures: Pick<PolicyMachine, "up" | "count" | "jobs"> & ThisType<PolicyMachine> = {
    get up(): boolean {
      return hosts.pool.world.gauges.isUp(this.number);
    },
    get count(): number {
      return hosts.count(this.number);
    },
    get jobs(): PolicyJob[] {
      return hosts.tasks(this.number).sort(byArrival).map(viewOf);
    },
  };
  return Object.getOwnPropertyDescriptors(figures);
}
