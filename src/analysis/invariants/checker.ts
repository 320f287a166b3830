// The checker takes only types from the engine. It has its own arithmetic and its own books,
// so that a fault there cannot hide by being repeated here.
import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Broken, type Invariant } from "./broken.ts";
import { GuaranteeCheck } from "./guarantee-check.ts";
import { QueueCheck } from "./queue-check.ts";
import { ServiceCheck } from "./service-check.ts";

export interface Violation {
  readonly invariant: Invariant;
  readonly seq: number;
  readonly time: number;
  readonly message: string;
}

/** Checks what every run must satisfy, in memory that follows the jobs in flight. It stops at the first fault. */
export class InvariantChecker {
  violation: Violation | undefined;
  private readonly checks: readonly { add(event: RunEvent): void }[];

  constructor(setup: Setup) {
    const { policy } = setup;
    const queues = policy.name === "a" || policy.name === "b" ? [new QueueCheck(setup, policy)] : [];
    this.checks = [new ServiceCheck(setup), ...queues, new GuaranteeCheck(setup)];
  }

  add(event: RunEvent): void {
    if (this.violation) return;
    try {
      for (const check of this.checks) check.add(event);
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      this.violation = {
        invariant: error.invariant,
        seq: event.seq,
        time: event.time,
        message: error.message,
      };
    }
  }
}
