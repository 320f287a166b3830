import type { PhaseStarted, RunEvent, WorkStarted, WorkStopped } from "../../../../machines/events.ts";
import { hasStandIns } from "../../../../machines/setup.ts";
import type { BatchType, Ignored } from "../../../analysis/events/ignored.ts";
import { queuedLane } from "../../../analysis/state/queues.ts";
import type { MachineState } from "../../../analysis/state/state.ts";
import { idInWords, precise } from "../../../base/ruler.ts";
import { Lifecycle } from "../lifecycle.ts";
import type { Step, StepKind } from "../steps.ts";
import { whyMachine } from "../why-machine.ts";
import { whyEnded } from "../why-rejected.ts";
import { Wait } from "./wait.ts";
import { whyWaiting } from "./why-waiting.ts";

/** Follows a job that is sent to one machine. */
export class OneJobLifecycle extends Lifecycle<"one-job"> {
  private wait: Wait | undefined;
  /** A start becomes a step only when time passes, since a machine may start and stop a job within one instant. */
  private start: WorkStarted | undefined;
  private preemption: WorkStopped | undefined;
  /** The phase whose stack entry holds the job. */
  private shelf: number | undefined;

  see(event: RunEvent): void {
    const host = this.machine === undefined ? undefined : this.state.machines[this.machine];
    if (host && event.time > this.state.time) this.pass(event.time - this.state.time, host);
    if ("job" in event && event.job === this.arrival.job) this.seeOwn(event);
    else if (event.type === "job.completed" || event.type === "job.rejected") this.wait?.depart(event.job);
    else if (event.type === "work.started" && event.machine === this.machine)
      this.seeOtherStart(event.job, host!);
    else if (event.type === "phase.started") this.seePhase(event, host);
    else if (event.type === "phase.ended" && !host)
      this.addStep(event, "phase", `It ended phase ${event.phase} (${event.ending}): ${whyEnded(event)}.`);
  }

  private pass(ticks: number, host: MachineState): void {
    const { state, arrival } = this;
    const { running, jobs } = host.real;
    if (running === arrival.job) {
      this.addStart();
      this.servedTicks += ticks;
      return;
    }
    this.waitedTicks += ticks;
    this.wait ??= new Wait(state.seq, state.time, whyWaiting(this.context, host, jobs.get(arrival.job)!));
    this.wait.pass(ticks, running === undefined ? undefined : jobs.get(running)?.arrival);
  }

  private seeOwn(event: Extract<RunEvent, { job: number }>): void {
    const { state, ruler } = this;
    switch (event.type) {
      case "job.dispatched":
        this.addStep(event, "dispatched", whyMachine(this.context, this.arrival, event));
        this.machine = event.machine;
        break;
      case "work.started":
        this.start = event;
        break;
      case "work.stopped":
        if (this.start) this.start = undefined;
        else if (event.cause === "preempted") this.preemption = event;
        else if (event.cause === "outage")
          this.addStep(
            event,
            "stopped",
            `Its machine failed, with ${ruler.length(event.remaining)} left to do.`,
          );
        break;
      case "job.shelved":
      case "plan.shelved":
        this.shelf = state.stack.at(-1)?.phase;
        this.addStep(event, "shelved", this.shelving(event.type === "plan.shelved"));
        break;
      case "plan.finished":
        this.addStep(
          event,
          "plan",
          `The plan worked it off, so ${hasStandIns(state.setup.policy) ? "a phase can now reject it only as a stand-in" : "no phase can reject it now"}.`,
        );
        break;
      case "job.completed":
      case "job.rejected":
        this.end(event);
        break;
      default:
        event.type satisfies Ignored<
          BatchType | "job.arrived" | "plan.started" | "plan.stopped" | "plan.dropped"
        >;
    }
  }

  /** Who preempted the job is known only when that one starts. */
  private seeOtherStart(job: number, { real }: MachineState): void {
    const { preemption } = this;
    const other = real.jobs.get(job);
    if (!preemption || !other) return;
    this.preemption = undefined;
    const left = this.ruler.length(preemption.remaining);
    this.addStep(
      preemption,
      "stopped",
      `Preempted by job ${idInWords(other.arrival.id)}, with ${left} left to do.`,
    );
  }

  private seePhase(event: PhaseStarted, host: MachineState | undefined): void {
    const phase = `phase ${event.phase} (T = ${this.ruler.amount(event.estimate)})`;
    if (!host) {
      this.addStep(event, "phase", `It opened ${phase}, at the lowest level where it is not big.`);
      return;
    }
    const top = this.state.stack.at(-1);
    const isCharged = top && top.phase === this.shelf && [0, 1].includes(event.level - top.level);
    const isCarried = this.shelf === undefined && queuedLane(host).jobs.has(this.arrival.job);
    const quota = `when the weight arriving in that phase reaches ${precise(event.quota)}`;
    if (isCharged)
      this.addStep(
        event,
        "phase",
        `Its shelf was charged to ${phase}: it is rejected if unfinished ${quota}.`,
      );
    if (isCarried)
      this.addStep(event, "phase", `Carried into ${phase}: it is rejected if still queued ${quota}.`);
  }

  private shelving(isPlanned: boolean): string {
    const ending = this.state.lastEnding;
    const cause = ending ? ` when phase ${ending.phase} ended (${ending.ending}): ${whyEnded(ending)}` : "";
    return isPlanned
      ? `Shelved in the plan${cause}. Its real work goes on.`
      : `Shelved${cause}. From now on it runs only while the live queues are empty.`;
  }

  private addStart(): void {
    const { start } = this;
    this.start = undefined;
    if (start) this.addStep(start, "started", this.servedTicks > 0 ? "Resumed." : "Started.");
  }

  protected override addStep(event: RunEvent, kind: StepKind, text: string): void {
    this.addStart();
    super.addStep(event, kind, text);
  }

  protected forgetWait(): void {
    this.wait = undefined;
  }

  protected waitSoFar(): Step[] {
    const { wait } = this;
    return wait ? [{ seq: wait.seq, time: wait.time, kind: "waited", text: wait.describe(this.ruler) }] : [];
  }
}
