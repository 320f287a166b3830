import type { RunEvent, WorkStarted } from "../../../../machines/events.ts";
import { serversOf } from "../../../../machines/setup.ts";
import type { HeldJob, MachineState } from "../../../analysis/state/state.ts";
import { formatCount } from "../../../base/format.ts";
import { Lifecycle } from "../lifecycle.ts";
import type { Step } from "../steps.ts";
import { whyMachine } from "../why-machine.ts";

/** One unbroken wait: why it began, and the jobs that took a slot meanwhile. */
interface Wait {
  readonly seq: number;
  readonly time: number;
  readonly cause: string;
  ticks: number;
  downTicks: number;
  older: number;
  newer: number;
}

const NEWER_WENT_FIRST: Readonly<Record<string, string>> = {
  lifo: ", since lifo takes the newest",
  heaviest: ", since heaviest goes by weight",
};

/** Follows a job that is sent to a server. */
export class ServiceLifecycle extends Lifecycle<"service"> {
  private wait: Wait | undefined;

  see(event: RunEvent): void {
    const { state, arrival } = this;
    const server = this.machine === undefined ? undefined : state.machines[this.machine];
    const held = server?.real.jobs.get(arrival.job);
    if (server && held && event.time > state.time) this.pass(event.time - state.time, server, held);
    if (!("job" in event)) return;
    if (event.job === arrival.job) this.seeOwn(event, held);
    else if (event.type === "work.started" && event.machine === this.machine)
      this.seeOtherStart(event, server);
  }

  private pass(ticks: number, server: MachineState, held: HeldJob): void {
    if (held.since !== undefined) {
      this.servedTicks += ticks;
      return;
    }
    const { seq, time } = this.state;
    this.wait ??= { seq, time, cause: this.whyWaiting(server), ticks: 0, downTicks: 0, older: 0, newer: 0 };
    this.waitedTicks += ticks;
    this.wait.ticks += ticks;
    if (!server.up) this.wait.downTicks += ticks;
  }

  private seeOwn(event: RunEvent, held: HeldJob | undefined): void {
    if (event.type === "job.dispatched") {
      this.addStep(event, "dispatched", whyMachine(this.context, this.arrival, event));
      this.machine = event.machine;
    } else if (event.type === "work.started") {
      this.addStep(
        event,
        "started",
        `${held?.slot === undefined ? "Started" : "Resumed"} in slot ${event.slot}.`,
      );
    } else if (event.type === "work.stopped" && event.cause === "outage") {
      this.addStep(event, "stopped", `Its server failed, with ${this.length(event.remaining)} left to do.`);
    } else if (event.type === "job.completed" || event.type === "job.rejected") this.end(event);
  }

  private seeOtherStart({ job }: WorkStarted, server: MachineState | undefined): void {
    const isResuming = server?.real.jobs.get(job)?.slot !== undefined;
    if (this.wait && !isResuming) this.wait[job < this.arrival.job ? "older" : "newer"]++;
  }

  private whyWaiting({ up, real }: MachineState): string {
    if (!up) return "its server was down";
    const { slots } = serversOf(this.state.setup);
    const busy = slots === 1 ? "the one slot was busy" : `all ${formatCount(slots)} slots were busy`;
    const others = real.jobs.size - slots - 1;
    return others > 0 ? `${busy}, with ${formatCount(others, "other job")} waiting` : busy;
  }

  protected forgetWait(): void {
    this.wait = undefined;
  }

  protected waitSoFar(): Step[] {
    if (!this.wait) return [];
    const { seq, time, cause, ticks, downTicks, older, newer } = this.wait;
    const why = NEWER_WENT_FIRST[this.context.policy.serve] ?? "";
    const sentences = [
      `Waited ${this.length(ticks)}. At first ${cause}.`,
      older > 0 && `${formatCount(older, "older job")} took a slot before it.`,
      newer > 0 && `${formatCount(newer, "newer job")} overtook it${why}.`,
      downTicks > 0 && downTicks < ticks && `The server was down for ${this.length(downTicks)}.`,
    ];
    return [{ seq, time, kind: "waited", text: sentences.filter(Boolean).join(" ") }];
  }
}
