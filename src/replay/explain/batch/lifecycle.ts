import type { JobQueued, JobReserved, RunEvent } from "../../../../machines/events.ts";
import { lowestMachine } from "../../../../machines/machine-set.ts";
import type { Ignored, PlanType, WorkType } from "../../../analysis/events/ignored.ts";
import { PartitionAt } from "../../../analysis/state/partition-at.ts";
import { queuedJob } from "../../../analysis/state/partitions.ts";
import { groupInWords, needInWords } from "../../../analysis/wording/site.ts";
import { formatCount } from "../../../base/format.ts";
import { idInWords } from "../../../base/ruler.ts";
import { Lifecycle } from "../lifecycle.ts";
import type { Step } from "../steps.ts";
import { QueueWait } from "./wait.ts";
import { whyStarted } from "./why-started.ts";

/** Follows a job under a batch policy, where it queues once and then runs without a break. */
export class BatchLifecycle extends Lifecycle<"batch"> {
  private wait: QueueWait | undefined;
  private isBooked = false;

  see(event: RunEvent): void {
    const ticks = event.time - this.state.time;
    if (this.machine !== undefined) this.servedTicks += ticks;
    else this.waitedTicks += ticks;
    if (ticks > 0) this.wait?.pass(event.time);
    if (!("job" in event)) return;
    if (event.job === this.arrival.job) this.seeOwn(event);
    else this.wait?.see(event);
  }

  protected waitSoFar(): Step[] {
    return this.wait?.steps ?? [];
  }

  protected forgetWait(): void {
    this.wait = undefined;
  }

  /** Batch waits can last days and are not compared to the last digit, so they are rounded to a readable unit. */
  protected override length(ticks: number): string {
    return this.ruler.duration(ticks);
  }

  private seeOwn(event: Extract<RunEvent, { job: number }>): void {
    const { state, ruler } = this;
    switch (event.type) {
      case "job.queued":
        // An edited log can name a partition that does not exist. `evolve` reports that next.
        if (!state.partitions[event.partition]) break;
        this.addStep(event, "queued", this.joining(event));
        this.wait = new QueueWait(this.context, queuedJob(this.arrival, event), event.partition);
        break;
      case "job.reserved":
        this.book(event);
        break;
      case "job.allocated":
        this.addStep(event, "started", whyStarted(state, event, ruler));
        this.machine = lowestMachine(event.machines);
        break;
      case "job.completed":
      case "job.rejected":
        this.end(event);
        break;
      default:
        event.type satisfies Ignored<WorkType | PlanType | "job.arrived" | "job.dispatched" | "job.shelved">;
    }
  }

  private joining({ partition: number, processors, requested }: JobQueued): string {
    const partition = this.state.partitions[number]!;
    const { free, capacity } = new PartitionAt(this.state, partition);
    const { queue, gpus } = this.arrival;
    const group = this.state.setup.groups[number];
    return (
      `Queued${group ? ` in partition ${idInWords(group.name)}` : ""}${queue === undefined ? "" : ` in ${groupInWords("queue", queue)}`}, needing ${needInWords(processors, gpus)}, ` +
      `with a requested time of ${this.length(requested)}. ` +
      `The queue held ${formatCount(partition.queue.size, "job")}, with ${formatCount(free)} of ${formatCount(capacity, "processor")} free.`
    );
  }

  /**
   * Only the first booking becomes a step, since a booking can move thousands of times. A reservation by `easy` is
   * described as part of the wait.
   */
  private book(event: JobReserved): void {
    if (this.isBooked || event.extra !== undefined) return;
    this.isBooked = true;
    if (event.start === event.time) return;
    const { wait } = this;
    const when = `${this.ruler.moment(event.start)}, ${this.length(event.start - event.time)} away`;
    this.addStep(
      event,
      "reserved",
      `Booked for ${when}: the first gap that the running jobs and the other bookings left for it.`,
    );
    this.wait = wait;
  }
}
