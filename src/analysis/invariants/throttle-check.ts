import type { ThrottleSettings } from "../../../machines/clients/settings.ts";
import type { ChartSwitched } from "../../../machines/events.ts";
import { ensure } from "./invariant.ts";

/** Keeps its own count of the throttle's tokens, in thousandths, and holds the logged moves of its chart to that. */
export class ThrottleCheck {
  private readonly full: number;
  private missing = 0;
  private loggedState = "open";

  constructor(private readonly settings: ThrottleSettings | undefined) {
    this.full = Math.round(1000 * (settings?.tokens ?? Infinity));
  }

  /** Returns whether the throttle is closed. The move that a failure causes is logged before the failure. */
  countFailure(): boolean {
    this.missing = this.missingAfterFailure;
    this.ensureMoved();
    return this.loggedState === "closed";
  }

  countSuccess(): void {
    this.ensureMoved();
    this.missing = Math.max(0, this.missing - Math.round(1000 * (this.settings?.ratio ?? 0)));
  }

  move({ from, to, value, limit }: ChartSwitched): void {
    const missing = to === "closed" ? this.missingAfterFailure : this.missing;
    ensure(
      from === this.loggedState && to !== from && to === this.stateWith(missing),
      "The throttle moves although its tokens have not crossed the half.",
      "throttle",
    );
    ensure(
      Math.round(1000 * value) === this.full - missing && Math.round(2000 * limit) === this.full,
      "The throttle's move misstates its tokens.",
      "throttle",
    );
    this.loggedState = to;
  }

  ensureMoved(): void {
    const state = this.stateWith(this.missing);
    ensure(this.loggedState === state, `By its tokens the throttle should be ${state}.`, "throttle");
  }

  private get missingAfterFailure(): number {
    return Math.min(this.full, this.missing + 1000);
  }

  private stateWith(missing: number): string {
    return 2 * missing >= this.full ? "closed" : "open";
  }
}
