import type { Pool } from "./pool.ts";

export type Measure = (machine: number) => number;

/**
 * Ranks by `key`, then `tie`, then number. Neither may change between a machine's messages. A key of Infinity
 * excludes the machine.
 */
export interface Ranking {
  readonly key: Measure;
  readonly tie?: Measure;
}

export const NO_MACHINE = -1;

/**
 * A tournament tree, which finds the best machine that is up in a range in logarithmic time. It applies changes
 * lazily.
 */
export class Tournament {
  private readonly size: number;
  private readonly keys: Float64Array;
  private readonly ties: Float64Array;
  /** Node i holds the better of nodes 2i and 2i+1, and machine m is the leaf size+m. */
  private readonly winners: Int32Array;
  private version: number;

  constructor(
    private readonly pool: Pool,
    private readonly ranking: Ranking,
  ) {
    this.size = pool.size;
    this.keys = new Float64Array(this.size);
    this.ties = new Float64Array(this.size);
    this.winners = new Int32Array(2 * this.size).fill(NO_MACHINE);
    this.version = pool.changes.version;
    for (let machine = 0; machine < this.size; machine++) this.enter(machine);
  }

  winner(first: number, last: number): number {
    const { pool, winners } = this;
    pool.changes.forEachSince(this.version, this.enter);
    this.version = pool.changes.version;

    let best = NO_MACHINE;
    for (let low = first + this.size, high = last + this.size + 1; low < high; low >>= 1, high >>= 1) {
      if (low & 1) best = this.better(best, winners[low++]!);
      if (high & 1) best = this.better(best, winners[--high]!);
    }
    return best;
  }

  private readonly enter = (number: number): void => {
    const { winners, ranking } = this;
    const key = this.pool.world.gauges.isUp(number) ? ranking.key(number) : Infinity;
    this.keys[number] = key;
    this.ties[number] = ranking.tie?.(number) ?? 0;
    winners[this.size + number] = key === Infinity ? NO_MACHINE : number;
    for (let node = (this.size + number) >> 1; node > 0; node >>= 1) {
      const winner = this.better(winners[2 * node]!, winners[2 * node + 1]!);
      if (winner === winners[node] && winner !== number) return;
      winners[node] = winner;
    }
  };

  private better(a: number, b: number): number {
    if (a === NO_MACHINE) return b;
    if (b === NO_MACHINE) return a;
    const { keys, ties } = this;
    if (keys[a] !== keys[b]) return keys[a]! < keys[b]! ? a : b;
    if (ties[a] !== ties[b]) return ties[a]! < ties[b]! ? a : b;
    return Math.min(a, b);
  }
}
