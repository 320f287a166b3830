import type { Cluster } from "../../cluster/cluster.ts";
import { IllegalMove } from "../../errors.ts";
import type { Rejection } from "../../events.ts";
import type { Job } from "../../job.ts";
import type { Discipline } from "../../machine/discipline.ts";
import { Fifo } from "../../machine/fifo.ts";
import type { MachineView } from "../../machine/machine.ts";
import type { Task } from "../../machine/task.ts";
import { formatMachines, hasMachine, listMachines } from "../../machine-set.ts";
import type { Placement } from "../baselines/placement.ts";
import type { Policy, PolicyMachine } from "./policy.ts";
import { PolicyViews } from "./policy-views.ts";
import { callUserCode, describe } from "./user-code.ts";

const BY_POLICY: Rejection = { reason: "policy", value: 0, limit: 0 };

/** Asks a user's policy for each decision, and holds its answers to the rules of the model. */
export class CustomPolicy implements Placement {
  private cachedViews: PolicyViews | undefined;

  constructor(
    private readonly policy: Policy,
    /** This is a function because the cluster is built after this object, from its disciplines. */
    private readonly cluster: () => Cluster,
  ) {}

  place(job: Job): number {
    const cluster = this.cluster();
    const { context } = this.views;
    const candidates = cluster.candidates(job);
    const offered = listMachines(candidates).map((number) => context.machines[number]!);
    const answer = callUserCode("dispatch", () =>
      this.policy.dispatch(this.views.arriving(job), offered, context),
    );

    const number = typeof answer === "number" ? answer : (answer as PolicyMachine | undefined)?.number;
    const machine =
      typeof number === "number" && context.machines[number] ? cluster.machine(number) : undefined;
    const move = `dispatch sent job "${job.id}" to ${machine ? `machine ${number}` : describe(answer)}.`;
    if (!machine) throw new IllegalMove(move, "It must return one of the candidates, or its number.");
    if (hasMachine(candidates, machine.number)) return machine.number;
    const eligible = cluster.eligible(job);
    const rule = hasMachine(eligible, machine.number)
      ? "A job may not go to a machine that is down while an eligible one is up."
      : `A job must go to one of its eligible machines: ${formatMachines(eligible)}.`;
    throw new IllegalMove(move, rule);
  }

  rejectionFor(job: Job, machine: MachineView): Rejection | undefined {
    const { context } = this.views;
    const view = context.machines[machine.number]!;
    const answer = callUserCode("reject", () =>
      this.policy.reject?.(this.views.arriving(job), view, context),
    );
    if (answer === undefined || answer === false) return undefined;
    if (answer === true || answer === this.views.arriving(job)) return BY_POLICY;

    const task = this.taskFor(answer, machine.real.discipline.list());
    if (!task) {
      const move = `reject returned ${describe(answer)} for job "${job.id}".`;
      throw new IllegalMove(move, "It must return true, false or one of the machine's jobs.");
    }
    this.cluster().send(machine.number, { type: "reject", task, rejection: BY_POLICY });
    return undefined;
  }

  admit(job: Job, task: Task): void {
    this.views.admit(job, task);
  }

  get hearsCompletions(): boolean {
    return this.policy.completed !== undefined;
  }

  completed(task: Task): void {
    const { context } = this.views;
    const machine = context.machines[task.machine]!;
    callUserCode("completed", () => this.policy.completed?.(this.views.held(task), machine, context));
  }

  /** Returns undefined when the policy has no `serve`. */
  discipline(machine: number): Discipline | undefined {
    return this.policy.serve && new CustomDiscipline((tasks) => this.serve(tasks, machine));
  }

  private serve(tasks: readonly Task[], machine: number): Task {
    const { context } = this.views;
    const jobs = tasks.map((task) => this.views.held(task));
    const answer = callUserCode("serve", () => this.policy.serve!(jobs, context.machines[machine]!, context));
    const task = this.taskFor(answer, tasks);
    if (task) return task;
    const move = `serve returned ${describe(answer)} on machine ${machine}.`;
    throw new IllegalMove(move, "A machine never idles while it holds a job: return one of the jobs given.");
  }

  private taskFor(answer: unknown, tasks: readonly Task[]): Task | undefined {
    return tasks.find((task) => this.views.held(task) === answer);
  }

  private get views(): PolicyViews {
    this.cachedViews ??= new PolicyViews(this.cluster());
    return this.cachedViews;
  }
}

/** Serves whichever task a function chooses. */
class CustomDiscipline extends Fifo {
  constructor(private readonly choose: (tasks: readonly Task[]) => Task) {
    super();
  }

  override pick(): Task | undefined {
    return this.oldest && this.choose(this.list());
  }
}
