import type { JobArrived } from "../../../../machines/events.ts";
import { ensure } from "../invariant.ts";
import type { CodelWindows } from "./codel-windows.ts";
import type { QueueOrder } from "./queue-order.ts";

/** The checker's record of one server. */
export class ServerBooks {
  isUp = true;
  /** The slots that hold a job, and how many of those are being worked on. */
  readonly taken = new Set<number>();
  working = 0;

  constructor(
    readonly slots: number,
    readonly queue: QueueOrder,
    readonly codel: CodelWindows | undefined,
  ) {}

  get held(): number {
    return this.queue.size + this.taken.size;
  }

  get hasFreeSlot(): boolean {
    return this.isUp && this.taken.size < this.slots;
  }

  /** A free slot takes a job from the queue. Returns whether CoDel rejects it. */
  take(job: JobArrived, now: number, isInOrder: boolean): boolean {
    ensure(this.hasFreeSlot, "A job is taken from the queue while no slot is free.", "slots");
    ensure(!isInOrder || this.queue.first === job, "A slot takes a job out of turn.", "serve-order");
    return this.codel?.rejects(now, now - job.time) ?? false;
  }

  endInstant(): void {
    ensure(!this.hasFreeSlot || this.queue.size === 0, "A slot stays free while a job waits.", "slots");
    const due = this.isUp ? this.taken.size : 0;
    ensure(this.working <= due, "A server works while it is down.", "slots");
    ensure(this.working >= due, "A job in a slot is not worked on.", "slots");
    this.codel?.checkLogged();
  }
}
