import { Threshold } from "../threshold.ts";
import type { World } from "../world.ts";
import type { ThrottleSettings } from "./settings.ts";

/** Tokens are counted in whole thousandths, so that ten successes at 0.1 make exactly one. */
const TOKEN = 1000;

/** The bucket of tokens that all the clients share. Its chart is closed while at most half of them remain. */
export class Throttle {
  private readonly chart: Threshold;
  private readonly capacity: number;
  private readonly refill: number;
  private level: number;

  constructor({ tokens, ratio }: ThrottleSettings, world: World) {
    this.chart = new Threshold("throttle", world);
    this.capacity = this.level = Math.round(tokens * TOKEN);
    this.refill = Math.round(ratio * TOKEN);
  }

  get isClosed(): boolean {
    return this.chart.isTripped;
  }

  get tokens(): number {
    return this.level / TOKEN;
  }

  countFailure(): void {
    this.setLevel(Math.max(0, this.level - TOKEN));
  }

  countSuccess(): void {
    this.setLevel(Math.min(this.capacity, this.level + this.refill));
  }

  private setLevel(level: number): void {
    this.level = level;
    this.chart.measure(this.tokens, this.capacity / (2 * TOKEN));
  }
}
