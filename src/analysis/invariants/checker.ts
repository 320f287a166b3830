// The checker shares no arithmetic and no data structure with the engine, so that a fault there cannot hide by
// being repeated here. Apart from types, it takes only the answer to which model and family a policy belongs to,
// and for site rules the conversion of the header's times to ticks.
import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import { clientCheckOf } from "./client-check.ts";
import { type Invariant, InvariantError } from "./invariant.ts";
import { checksOf } from "./models.ts";

export interface Violation {
  readonly invariant: Invariant;
  readonly seq: number;
  readonly time: number;
  readonly message: string;
}

/** Checks what every run must satisfy, and stops at the first violation. It keeps only the jobs in flight. */
export class InvariantChecker {
  violation: Violation | undefined;
  private readonly checks: readonly Fold[];
  private readonly clients: Fold;

  constructor(setup: Setup) {
    this.checks = checksOf(setup);
    this.clients = clientCheckOf(setup);
  }

  add(event: RunEvent): void {
    if (this.violation) return;
    try {
      if (event.type !== "attempt.failed") for (const check of this.checks) check.add(event);
      this.clients.add(event);
    } catch (error) {
      if (!(error instanceof InvariantError)) throw error;
      this.violation = {
        invariant: error.invariant,
        seq: event.seq,
        time: event.time,
        message: error.message,
      };
    }
  }
}
