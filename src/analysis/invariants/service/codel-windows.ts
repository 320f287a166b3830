import type { ChartSwitched } from "../../../../machines/events.ts";
import { ensure } from "../invariant.ts";

/** Follows one server's CoDel from the waits of the jobs that it takes. Times are in ticks. */
export class CodelWindows {
  private window: { readonly end: number; least: number } | undefined;
  private isOverloaded = false;
  /** The state that the log last gave the server's chart. */
  private logged: ChartSwitched["to"] = "normal";

  constructor(
    private readonly target: number,
    private readonly interval: number,
  ) {}

  move({ from, to }: ChartSwitched): void {
    ensure(from === this.logged && to !== from, "CoDel leaves a state that it is not in.", "server-limits");
    this.logged = to;
  }

  /** A slot takes a job that has waited this long. Returns whether CoDel rejects it. */
  rejects(now: number, wait: number): boolean {
    const last = this.window;
    const opensWindow = !last || now > last.end;
    if (opensWindow) {
      this.isOverloaded = last !== undefined && last.least > this.target;
      this.window = { end: now + this.interval, least: wait };
    } else last.least = Math.min(last.least, wait);
    this.checkLogged();
    return !opensWindow && this.isOverloaded && wait > 2 * this.target;
  }

  checkLogged(): void {
    const state = this.isOverloaded ? "overloaded" : "normal";
    ensure(this.logged === state, "CoDel's logged state is not what its last window gives.", "server-limits");
  }
}
