import type { PhaseStarted, RunEvent, WorkStarted, WorkStopped } from "../../../machines/events.ts";
import type { BatchType, Ignored } from "../../analysis/events/ignored.ts";
import { queuedLane } from "../../analysis/state/queues.ts";
import type { MachineState } from "../../analysis/state/state.ts";
import { idInWords, precise } from "../../base/ruler.ts";
import { Life } from "./life.ts";
import type { Step, StepKind } from "./steps.ts";
import { Wait } from "./wait.ts";
import { whyMachine } from "./why-machine.ts";
import { whyEnded } from "./why-rejected.ts";
import { whyWaiting } from "./why-waiting.ts";

/** The life of a job that is sent to one machine. */
export class MachineLife extends Life {
  private wait: Wait | undefined;
  /** Untold until time passes: between two events of one instant a machine may take a job up and put it down. */
  private start: WorkStarted | undefined;
  private preemption: WorkStopped | undefined;
  /** The phase whose stack entry holds the job. */
  private shelf: number | undefined;

  see(event: RunEvent): void {
    const host = this.machine === undefined ? undefined : this.state.machines[this.machine];
    if (host && event.time > this.state.time) this.pass(event.time - this.state.time, host);
    if ("job" in event && event.job === this.arrival.job) this.seeOwn(event);
    else if (event.type === "job.completed" || event.type === "job.rejected") this.wait?.depart(event.job);
    else if (event.type === "work.started" && event.machine === this.machine) this.seeRival(event.job, host!);
    else if (event.type === "phase.started") this.seePhase(event, host);
    else if (event.type === "phase.ended" && !host)
      this.tell(event, "phase", `It ended phase ${event.phase} (${event.ending}): ${whyEnded(event)}.`);
  }

  private pass(ticks: number, host: MachineState): void {
    const { state, arrival } = this;
    const { running, jobs } = host.real;
    if (running === arrival.job) {
      this.tellStart();
      this.servedTicks += ticks;
      return;
    }
    this.waitedTicks += ticks;
    this.wait ??= new Wait(
      state.seq,
      state.time,
      whyWaiting(state, host, jobs.get(arrival.job)!, this.ruler),
    );
    this.wait.pass(ticks, running === undefined ? undefined : jobs.get(running)?.arrival);
  }

  private seeOwn(event: Extract<RunEvent, { job: number }>): void {
    const { state, ruler } = this;
    switch (event.type) {
      case "job.dispatched":
        this.tell(event, "dispatched", whyMachine(state, this.arrival, event, ruler));
        this.machine = event.machine;
        break;
      case "work.started":
        this.start = event;
        break;
      case "work.stopped":
        if (this.start) this.start = undefined;
        else if (event.cause === "preempted") this.preemption = event;
        else if (event.cause === "outage")
          this.tell(
            event,
            "stopped",
            `Its machine failed, with ${ruler.length(event.remaining)} left to do.`,
          );
        break;
      case "job.shelved":
      case "plan.shelved":
        this.shelf = state.stack.at(-1)?.phase;
        this.tell(event, "shelved", this.shelving(event.type === "plan.shelved"));
        break;
      case "plan.finished":
        this.tell(
          event,
          "plan",
          `The plan worked it off, so ${"standIns" in state.setup.policy ? "a phase can now reject it only as a stand-in" : "no phase can reject it now"}.`,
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
  private seeRival(job: number, { real }: MachineState): void {
    const { preemption } = this;
    const rival = real.jobs.get(job);
    if (!preemption || !rival) return;
    this.preemption = undefined;
    const left = this.ruler.length(preemption.remaining);
    this.tell(
      preemption,
      "stopped",
      `Preempted by job ${idInWords(rival.arrival.id)}, with ${left} left to do.`,
    );
  }

  private seePhase(event: PhaseStarted, host: MachineState | undefined): void {
    const phase = `phase ${event.phase} (T = ${this.ruler.amount(event.estimate)})`;
    if (!host) {
      this.tell(event, "phase", `It opened ${phase}, at the lowest level where it is not big.`);
      return;
    }
    const top = this.state.stack.at(-1);
    const isCharged = top && top.phase === this.shelf && [0, 1].includes(event.level - top.level);
    const isCarried = this.shelf === undefined && queuedLane(host).jobs.has(this.arrival.job);
    const quota = `when the weight arriving in that phase reaches ${precise(event.quota)}`;
    if (isCharged)
      this.tell(event, "phase", `Its shelf was charged to ${phase}: it is rejected if unfinished ${quota}.`);
    if (isCarried)
      this.tell(event, "phase", `Carried into ${phase}: it is rejected if still queued ${quota}.`);
  }

  private shelving(isPlanned: boolean): string {
    const ending = this.state.lastEnding;
    const cause = ending ? ` when phase ${ending.phase} ended (${ending.ending}): ${whyEnded(ending)}` : "";
    return isPlanned
      ? `Shelved in the plan${cause}. Its real work goes on.`
      : `Shelved${cause}. From now on it runs only while the live queues are empty.`;
  }

  private tellStart(): void {
    const { start } = this;
    this.start = undefined;
    if (start) this.tell(start, "started", this.servedTicks > 0 ? "Resumed." : "Started.");
  }

  protected override tell(event: RunEvent, kind: StepKind, text: string): void {
    this.tellStart();
    super.tell(event, kind, text);
  }

  protected forgetWait(): void {
    this.wait = undefined;
  }

  protected waitSoFar(): Step[] {
    const { wait } = this;
    return wait ? [{ seq: wait.seq, time: wait.time, kind: "waited", text: wait.describe(this.ruler) }] : [];
  }
}
