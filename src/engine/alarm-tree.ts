import type { Alarm, Stage } from "../../machines/clock.ts";
import { ClockOverflow } from "../../machines/errors.ts";
import { LAST_TICK } from "../../machines/timescale.ts";

/** This exceeds any rank, since a rank is at most a machine's number. */
const RANKS = 2 ** 24;

/**
 * Alarms in order of tick, then stage, then rank. This is a tournament tree and not a heap, because an update then
 * follows a known path, with no branch for the CPU to guess.
 */
export class AlarmTree {
  /** The tick of the next alarm, or Infinity when all are off. */
  tick = Infinity;
  private readonly callbacks: ((rank: number) => void)[] = [];
  /** For each alarm: its stage and rank as one number, and its tick, which is Infinity while it is off. */
  private orders = new Int32Array(1);
  private ticks = Float64Array.of(Infinity);
  /** Node i holds the earlier of nodes 2i and 2i+1, so node 1 holds the next alarm. The second half is the leaves. */
  private winners = new Int32Array(2);

  alarm(stage: Stage, rank: number, fire: (rank: number) => void): Alarm {
    const number = this.callbacks.push(fire) - 1;
    if (number === this.ticks.length) this.grow();
    this.orders[number] = stage * RANKS + rank;
    return new Handle(this, number);
  }

  /** Whether the next alarm comes before this stage of this tick. */
  isDue(tick: number, stage: Stage): boolean {
    return this.tick < tick || (this.tick === tick && this.orders[this.winners[1]!]! < stage * RANKS);
  }

  /** Fires the next alarm. */
  fire(): void {
    const alarm = this.winners[1]!;
    this.callbacks[alarm]!(this.orders[alarm]! % RANKS);
  }

  set(alarm: number, tick: number): void {
    const { ticks, winners } = this;
    if (tick === ticks[alarm]) return;
    if (!(tick <= LAST_TICK || tick === Infinity)) throw new ClockOverflow();
    ticks[alarm] = tick;
    for (let node = ticks.length + alarm, winner = alarm; node > 1; node >>= 1) {
      winner = this.earlier(winner, winners[node ^ 1]!);
      winners[node >> 1] = winner;
    }
    this.tick = ticks[winners[1]!]!;
  }

  /** The comparisons are combined as numbers, since `||`, `&&` and `?:` would each be a branch. */
  private earlier(a: number, b: number): number {
    const { ticks, orders } = this;
    const winsTie = Number(ticks[b]! <= ticks[a]!) & Number(orders[b]! < orders[a]!);
    return a + (b - a) * (Number(ticks[b]! < ticks[a]!) | winsTie);
  }

  private grow(): void {
    const { orders, ticks } = this;
    const leaves = 2 * ticks.length;
    this.orders = new Int32Array(leaves);
    this.orders.set(orders);
    this.ticks = new Float64Array(leaves).fill(Infinity);
    this.ticks.set(ticks);
    const winners = new Int32Array(2 * leaves);
    for (let node = 2 * leaves - 1; node > 0; node--)
      winners[node] =
        node >= leaves ? node - leaves : this.earlier(winners[2 * node]!, winners[2 * node + 1]!);
    this.winners = winners;
  }
}

class Handle implements Alarm {
  constructor(
    private readonly tree: AlarmTree,
    private readonly number: number,
  ) {}

  set(tick: number): void {
    this.tree.set(this.number, tick);
  }
}
