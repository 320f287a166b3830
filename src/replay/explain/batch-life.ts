import type { JobQueued, JobReserved, RunEvent } from "../../../machines/events.ts";
import { lowestMachine } from "../../../machines/machine-set.ts";
import type { Ignored, PlanType, WorkType } from "../../analysis/events/ignored.ts";
import { freeIn, statedSize } from "../../analysis/state/partitions.ts";
import { formatCount } from "../../base/format.ts";
import { idInWords } from "../../base/ruler.ts";
import { Life } from "./life.ts";
import { QueueWait } from "./queue-wait.ts";
import type { Step } from "./steps.ts";
import { whyStarted } from "./why-started.ts";

/** The life of a job under a batch policy: it queues once, and then runs without a break. */
export class BatchLife extends Life {
  private wait: QueueWait | undefined;
  private isBooked = false;

  see(event: RunEvent): void {
    const ticks = event.time - this.state.time;
    if (this.machine !== undefined) this.servedTicks += ticks;
    else this.waitedTicks += ticks;
    if (ticks > 0) this.wait?.pass(ticks);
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

  /** Waits here run to days, and no inequality needs their last digit. */
  protected override length(ticks: number): string {
    return this.ruler.duration(ticks);
  }

  private seeOwn(event: Extract<RunEvent, { job: number }>): void {
    const { state, ruler } = this;
    switch (event.type) {
      case "job.queued":
        // The state is about to refuse a partition that is not there.
        if (!state.partitions[event.partition]) break;
        this.tell(event, "queued", this.joining(event));
        this.wait = new QueueWait(
          state,
          { ...event, arrival: this.arrival, reserved: undefined },
          event.partition,
          ruler,
        );
        break;
      case "job.reserved":
        this.book(event);
        break;
      case "job.allocated":
        this.tell(event, "started", whyStarted(state, event, ruler));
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
    const group = this.state.setup.groups[number];
    return (
      `Queued${group ? ` in partition ${idInWords(group.name)}` : ""}, needing ${formatCount(processors, "processor")}, ` +
      `with a requested time of ${this.length(requested)}. ` +
      `The queue held ${formatCount(partition.queue.size, "job")}, with ${formatCount(freeIn(partition))} of ${formatCount(statedSize(partition), "processor")} free.`
    );
  }

  /** Only the first booking is told, since one can move thousands of times. A shadow is told with the wait. */
  private book(event: JobReserved): void {
    if (this.isBooked || event.extra !== undefined) return;
    this.isBooked = true;
    if (event.start === event.time) return;
    const { wait } = this;
    const when = `${this.ruler.moment(event.start)}, ${this.length(event.start - event.time)} away`;
    this.tell(
      event,
      "reserved",
      `Booked for ${when}: the first gap that the running jobs and the other bookings left for it.`,
    );
    this.wait = wait;
  }
}
