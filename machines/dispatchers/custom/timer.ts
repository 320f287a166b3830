import { IllegalMove } from "../../errors.ts";
import { LAST_TICK } from "../../timescale.ts";
import type { World } from "../../world.ts";
import { describe } from "./user-code.ts";

/** A timer that goes off this many times with no event between would keep a run from ever ending. */
const MOST_IDLE_EXPIRIES = 10_000_000;

/** The timer of a user's policy. Its owner asks the clock for `dueAt`, and calls `expire` then. */
export class Timer {
  dueAt = Infinity;
  private lastSeq = -1;
  private idleExpiries = 0;

  constructor(private readonly world: World) {}

  set(delay: unknown): void {
    const { clock, timescale } = this.world;
    if (typeof delay !== "number" || !(delay > 0))
      throw new IllegalMove(`setTimer was given ${describe(delay)}.`, "A delay is a number above 0.");
    const tick = clock.now + timescale.positiveTicks(delay);
    this.dueAt = tick <= LAST_TICK ? tick : Infinity;
  }

  expire(): void {
    const { seq } = this.world.journal;
    this.dueAt = Infinity;
    this.idleExpiries = seq === this.lastSeq ? this.idleExpiries + 1 : 0;
    this.lastSeq = seq;
    if (this.idleExpiries < MOST_IDLE_EXPIRIES) return;
    const move = "Its timer went off ten million times, and nothing else happened.";
    throw new IllegalMove(
      move,
      "Use a longer delay, or set the timer only while there is something to wait for.",
    );
  }
}
