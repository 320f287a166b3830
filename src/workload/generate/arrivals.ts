import { exponential, type Random } from "../../base/random.ts";
import type { Arrivals } from "./schema.ts";

/** Each call gives the next release of a process that starts at `start` with a mean rate of `rate`. */
export function releases(
  spec: Arrivals,
  rate: number,
  start: number,
  day: number,
  random: Random,
): () => number {
  let time = start;
  switch (spec.process) {
    case "poisson":
      return () => {
        time += exponential(random, 1 / rate);
        return time;
      };
    case "periodic": {
      let count = 0;
      return () => start + count++ / rate;
    }
    case "bursty": {
      // Gaps within a burst are short, and the gap between bursts is long enough to keep the mean rate.
      const short = 1 / (rate * spec.speedup);
      const long = spec.burst / rate - (spec.burst - 1) * short;
      return () => {
        time += exponential(random, random() * spec.burst < 1 ? long : short);
        return time;
      };
    }
    case "daily": {
      // Thinning: draw at the peak rate, and keep each draw in proportion to the rate at its time.
      const { swing, period = day } = spec;
      return () => {
        do time += exponential(random, 1 / (rate * (1 + swing)));
        while (random() * (1 + swing) > 1 - swing * Math.cos((2 * Math.PI * time) / period));
        return time;
      };
    }
  }
}
