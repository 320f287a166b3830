import type {
  JobArrived,
  JobCompleted,
  JobRejected,
  PhaseStarted,
  RunEvent,
  WorkStarted,
  WorkStopped,
} from "../../../machines/events.ts";
import { formatMachines } from "../../../machines/machine-set.ts";
import type { BatchType, Ignored } from "../../analysis/ignored.ts";
import { queuedLane } from "../../analysis/queues.ts";
import type { ClusterState, MachineState } from "../../analysis/state.ts";
import { idInWords, precise, type Ruler } from "../../base/ruler.ts";
import { type Step, type StepKind, Steps } from "./steps.ts";
import { Wait } from "./wait.ts";
import { whyMachine } from "./why-machine.ts";
import { whyEnded, whyRejected } from "./why-rejected.ts";
import { whyWaiting } from "./why-waiting.ts";

/** A job's life, as far as the events went. */
export interface JobAccount {
  readonly arrival: JobArrived;
  /** Undefined if it was never dispatched. */
  readonly machine: number | undefined;
  /** Undefined if the events end first. */
  readonly outcome: JobCompleted | JobRejected | undefined;
  readonly servedTicks: number;
  readonly waitedTicks: number;
  readonly steps: readonly Step[];
}

/** Follows one job from its arrival. It must see each event before `state` does. */
export class Life {
  outcome: JobAccount["outcome"];
  private readonly steps: Steps;
  private machine: number | undefined;
  private wait: Wait | undefined;
  /** Untold until time passes: between two events of one instant a machine may take a job up and put it down. */
  private start: WorkStarted | undefined;
  private preemption: WorkStopped | undefined;
  /** The phase whose stack entry holds the job. */
  private shelf: number | undefined;
  private servedTicks = 0;
  private waitedTicks = 0;

  constructor(
    private readonly arrival: JobArrived,
    private readonly state: ClusterState,
    private readonly ruler: Ruler,
    keptAtEachEnd: number,
  ) {
    this.steps = new Steps(keptAtEachEnd);
    const { size, weight, machines } = arrival;
    const where = machines ? `, for machines ${formatMachines(machines)} only` : "";
    this.tell(
      arrival,
      "arrived",
      `Arrived with size ${ruler.length(size)} and weight ${precise(weight)}${where}.`,
    );
  }

  get account(): JobAccount {
    const { arrival, machine, outcome, servedTicks, waitedTicks } = this;
    const steps = [...this.steps.list(), ...this.waitSoFar()];
    return { arrival, machine, outcome, servedTicks, waitedTicks, steps };
  }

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
        this.tell(event, "plan", "The plan worked it off, so no phase can reject it now.");
        break;
      case "job.completed": {
        const spent = `${ruler.length(this.servedTicks)} running and ${ruler.length(this.waitedTicks)} waiting`;
        this.tell(event, "completed", `Completed with a flow of ${ruler.length(event.flow)}: ${spent}.`);
        this.outcome = event;
        break;
      }
      case "job.rejected": {
        const lost = this.servedTicks > 0 ? ` It had run for ${ruler.length(this.servedTicks)}.` : "";
        this.tell(
          event,
          "rejected",
          `Rejected (${event.reason}). ${whyRejected(state, event, ruler)}${lost}`,
        );
        this.outcome = event;
        break;
      }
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

  private tell({ seq, time }: RunEvent, kind: StepKind, text: string): void {
    this.tellStart();
    for (const step of this.waitSoFar()) this.steps.add(step);
    this.wait = undefined;
    this.steps.add({ seq, time, kind, text });
  }

  private waitSoFar(): Step[] {
    const { wait } = this;
    return wait ? [{ seq: wait.seq, time: wait.time, kind: "waited", text: wait.describe(this.ruler) }] : [];
  }
}
