const WORDS = 624;

/** The Mersenne Twister, seeded and drawn from as CPython's `random.Random(seed)` is, for seeds below 2^32. */
class PythonRandom {
  private readonly state = new Uint32Array(WORDS);
  private place = 0;

  constructor(seed: number) {
    const { state } = this;
    const spread = (i: number, factor: number) => Math.imul(state[i - 1] ^ (state[i - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let i = 1; i < WORDS; i++) state[i] = spread(i, 1812433253) + i;
    for (let step = 0; step < 2 * WORDS - 1; step++) {
      const i = 1 + (step % (WORDS - 1));
      state[i] =
        step < WORDS ? (state[i] ^ spread(i, 1664525)) + seed : (state[i] ^ spread(i, 1566083941)) - i;
      if (i === WORDS - 1) state[0] = state[i];
    }
    state[0] = 0x80000000;
  }

  exponential(rate: number) {
    const uniform = ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
    return -Math.log(1 - uniform) / rate;
  }

  /** Three different numbers below `count`. CPython draws from a list up to 21, and redraws repeats beyond. */
  three(count: number) {
    const drawn = new Set<number>();
    const pool = count <= 21 ? Array.from({ length: count }, (_, i) => i) : undefined;
    while (drawn.size < 3) {
      const place = this.below(pool?.length ?? count);
      drawn.add(pool ? pool[place] : place);
      pool?.copyWithin(place, -1).pop();
    }
    return [...drawn];
  }

  private below(limit: number) {
    for (;;) {
      const value = this.word() >>> Math.clz32(limit);
      if (value < limit) return value;
    }
  }

  private word() {
    const { state, place } = this;
    this.place = (place + 1) % WORDS;
    const joined = (state[place] & 0x80000000) | (state[this.place] & 0x7fffffff);
    state[place] = state[(place + 397) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let word = state[place];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }
}

const roundHalfToEven = (value: number) =>
  value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);

/**
 * A job CSV: Poisson arrivals, exponential sizes of mean 1000, whole times, three eligible machines each.
 * It draws as Python would, because the reference results of other simulators were computed on those very jobs.
 */
export function makeJobs(count: number, machines: number, load: number, seed: number): string {
  const random = new PythonRandom(seed);
  const lines = ["id,release,size,weight,machines"];
  let time = 0;
  for (let id = 0; id < count; id++) {
    time += random.exponential((load * machines) / 1000);
    const size = Math.max(1, roundHalfToEven(random.exponential(1 / 1000)));
    const eligible = random.three(machines).sort((a, b) => a - b);
    lines.push(`${id},${roundHalfToEven(time)},${size},1,${eligible.join(" ")}`);
  }
  return `${lines.join("\n")}\n`;
}

/** A CSV of requests that may go anywhere. Times have six decimals, so that no result hangs on how a tie is broken. */
export function makeRequests(count: number, slots: number, load: number, seed: number): string {
  const random = new PythonRandom(seed);
  const lines = ["id,release,size"];
  let time = 0;
  for (let id = 0; id < count; id++) {
    time += random.exponential((load * slots) / 1000);
    lines.push(`${id},${time.toFixed(6)},${(random.exponential(1 / 1000) + 1e-6).toFixed(6)}`);
  }
  return `${lines.join("\n")}\n`;
}
