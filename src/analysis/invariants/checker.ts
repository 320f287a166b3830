// The checker takes only types from the engine. It has its own arithmetic and its own books,
// so that a fault there cannot hide by being repeated here.
import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import { BatchCheck } from "./batch/batch-check.ts";
import { BudgetCheck } from "./budget-check.ts";
import { Broken, type Invariant } from "./invariant.ts";
import { MachineCheck } from "./machine-check.ts";
import { PatienceCheck } from "./patience-check.ts";
import { QueueCheck } from "./queue-check.ts";
import { NO_STAND_INS, StandInCheck } from "./stand-in-check.ts";

export interface Violation {
  readonly invariant: Invariant;
  readonly seq: number;
  readonly time: number;
  readonly message: string;
}

/** Checks what every run must satisfy, in memory that follows the jobs in flight. It stops at the first fault. */
export class InvariantChecker {
  violation: Violation | undefined;
  private readonly checks: readonly Fold[];

  constructor(setup: Setup) {
    const { policy } = setup;
    this.checks = [
      "times" in policy ? new BatchCheck(setup, policy) : new MachineCheck(setup),
      ...("epsilon" in policy ? [new QueueCheck(setup, policy)] : []),
      "standIns" in policy && policy.standIns ? new StandInCheck() : NO_STAND_INS,
      new BudgetCheck(setup),
      new PatienceCheck(setup),
    ];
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
