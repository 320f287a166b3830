import { type Alarm, Stage } from "../../clock.ts";
import { IllegalMove } from "../../errors.ts";
import type { Rejection } from "../../events.ts";
import type { Job } from "../../job.ts";
import type { Task } from "../../machine/task.ts";
import { formatMachines, hasMachine, listMachines } from "../../machine-set.ts";
import type { ServerTask } from "../../server/server-task.ts";
import type { Placement } from "../baselines/placement.ts";
import type { Hosts } from "./hosts.ts";
import type { OwnCode } from "./own-policy.ts";
import type { Policy, PolicyMachine } from "./policy.ts";
import { PolicyViews } from "./policy-views.ts";
import { Timer } from "./timer.ts";
import { BY_POLICY, callUserCode, describe } from "./user-code.ts";

/** Asks a user's policy for each decision, on machines or on servers, and holds its answers to the model's rules. */
export class CustomPolicy implements Placement {
  private readonly policy: Policy;
  private readonly views: PolicyViews;
  private readonly timer: Timer;
  private alarm: Alarm | undefined = undefined;
  /** A machine that is asking what to serve is in the middle of a message, and cannot take another. */
  private isServing = false;

  constructor(
    { policy, parameters }: OwnCode<Policy>,
    private readonly hosts: Hosts,
  ) {
    this.policy = policy;
    this.timer = new Timer(hosts.pool.world);
    this.views = new PolicyViews(hosts, {
      parameters,
      setTimer: (delay) => this.setTimer(delay),
      drop: (job) => this.drop(job),
    });
  }

  place(job: Job): number {
    const { pool } = this.hosts;
    const { context } = this.views;
    const candidates = pool.candidates(job);
    const offered = listMachines(candidates).map((number) => context.machines[number]!);
    const answer = callUserCode("dispatch", () =>
      this.policy.dispatch(this.views.arriving(job), offered, context),
    );

    const given = typeof answer === "number" ? answer : (answer as PolicyMachine | undefined)?.number;
    const number = typeof given === "number" ? context.machines[given]?.number : undefined;
    if (number !== undefined && hasMachine(candidates, number)) return number;
    const move = `dispatch sent job "${job.id}" to ${number === undefined ? describe(answer) : `machine ${number}`}.`;
    if (number === undefined)
      throw new IllegalMove(move, "It must return one of the candidates, or its number.");
    const eligible = pool.eligible(job);
    const rule = hasMachine(eligible, number)
      ? "A job may not go to a machine that is down while an eligible one is up."
      : `A job must go to one of its eligible machines: ${formatMachines(eligible)}.`;
    throw new IllegalMove(move, rule);
  }

  rejectionFor(job: Job, machine: number): Rejection | undefined {
    const { views, hosts } = this;
    const { context } = views;
    const answer = callUserCode("reject", () =>
      this.policy.reject?.(views.arriving(job), context.machines[machine]!, context),
    );
    if (answer === undefined || answer === false) return undefined;
    if (answer === true || answer === views.arriving(job)) return BY_POLICY;

    const task = views.taskOf(answer);
    const move = `reject returned ${describe(answer)} for job "${job.id}".`;
    if (task?.machine !== machine)
      throw new IllegalMove(move, "It must return true, false or one of the machine's jobs.");
    if (!hosts.canEvictRunning && !hosts.isWaiting(task))
      throw new IllegalMove(move, "A server never preempts, so only a waiting job can make room.");
    this.reject(task);
    return undefined;
  }

  admit(job: Job, task: Task): void {
    this.views.admit(job, task);
  }

  completed(task: Task): void {
    const { context } = this.views;
    const machine = context.machines[task.machine]!;
    callUserCode("completed", () => this.policy.completed?.(this.views.held(task), machine, context));
  }

  /** The one of a machine's `tasks` to run. Only a policy that has `serve` is asked. */
  choose(tasks: readonly Task[], machine: number): Task {
    const { context } = this.views;
    const jobs = tasks.map((task) => this.views.held(task));
    this.isServing = true;
    const answer = callUserCode("serve", () => this.policy.serve!(jobs, context.machines[machine]!, context));
    this.isServing = false;
    const task = this.views.taskOf(answer);
    if (task && tasks.includes(task)) return task;
    const move = `serve returned ${describe(answer)} on machine ${machine}.`;
    throw new IllegalMove(move, "A machine never idles while it holds a job: return one of the jobs given.");
  }

  private drop(job: unknown): void {
    const task = this.views.taskOf(job);
    const move = `drop was given ${describe(job)}.`;
    if (this.isServing) throw new IllegalMove(move, "serve may only choose. Drop jobs in any other method.");
    if (!task || !this.hosts.isWaiting(task))
      throw new IllegalMove(move, "Only a job that is waiting can be dropped.");
    this.reject(task);
  }

  private reject(task: Task): void {
    this.hosts.pool.send(task.machine, { type: "reject", task: task as ServerTask, rejection: BY_POLICY });
  }

  private setTimer(delay: number): void {
    const { timer, policy } = this;
    if (typeof policy.timer !== "function")
      throw new IllegalMove("It set a timer, and has no timer method.", "Add timer(context) to the policy.");
    timer.set(delay);
    this.alarm ??= this.hosts.pool.world.clock.alarm(Stage.replan, 0, () => {
      timer.expire();
      callUserCode("timer", () => policy.timer?.(this.views.context));
      this.alarm?.set(timer.dueAt);
    });
    this.alarm.set(timer.dueAt);
  }
}
