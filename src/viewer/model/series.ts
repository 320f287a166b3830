import { countUpTo } from "../../base/search.ts";

/** A quantity over time, stored as the vertices of a polyline. */
export class Series {
  readonly time: number[] = [];
  readonly value: number[] = [];

  add(tick: number, value: number): void {
    this.time.push(tick);
    this.value.push(value);
  }

  /** The first time at which it stood highest. */
  get peakTick(): number {
    const { value } = this;
    return this.time[value.reduce((best, next, i) => (next > value[best]! ? i : best), 0)] ?? 0;
  }

  at(tick: number): number {
    const { time, value } = this;
    const next = countUpTo(time, tick);
    if (next === 0 || next === time.length) return value[next - 1] ?? 0;
    const progress = (tick - time[next - 1]!) / (time[next]! - time[next - 1]!);
    return value[next - 1]! + progress * (value[next]! - value[next - 1]!);
  }

  /** Divides a span into equal parts and returns the maximum of each, so that no spike is lost between pixels. */
  peaks(from: number, to: number, parts: number): Float64Array {
    const peaks = new Float64Array(parts);
    const edge = (part: number): number => from + ((to - from) * part) / parts;
    let corner = countUpTo(this.time, from);
    for (let part = 0; part < parts; part++) {
      let peak = this.at(edge(part));
      for (const end = edge(part + 1); this.time[corner]! <= end; corner++) {
        peak = Math.max(peak, this.value[corner]!);
      }
      peaks[part] = peak;
    }
    return peaks;
  }

  /** Returns the mean of each part instead. It suits a quantity such as utilisation, whose peaks are all alike. */
  means(from: number, to: number, parts: number): Float64Array {
    const width = (to - from) / parts;
    let corner = countUpTo(this.time, from);
    return new Float64Array(parts).map((_, part) => {
      const [start, end] = [from + part * width, from + (part + 1) * width];
      let [area, time, value] = [0, start, this.at(start)];
      for (; this.time[corner]! <= end; corner++) {
        area += ((this.time[corner]! - time) * (value + this.value[corner]!)) / 2;
        time = this.time[corner]!;
        value = this.value[corner]!;
      }
      return (area + ((end - time) * (value + this.at(end))) / 2) / width;
    });
  }
}

/** A step function. Of several values within one tick, only the last is kept. */
export class Steps extends Series {
  /** A change of less than `tolerance`, as a share of the value, is not recorded. */
  constructor(private readonly tolerance = 0) {
    super();
  }

  set(tick: number, value: number): void {
    const last = this.value.length - 1;
    const old = last < 0 ? 0 : this.value[last]!;
    if (last >= 0 && this.time[last] === tick) this.value[last] = value;
    else if (Math.abs(value - old) > this.tolerance * old) {
      this.add(tick, old);
      this.add(tick, value);
    }
  }
}
