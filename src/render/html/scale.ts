/** Maps an axis's values onto 0 to 1. */
export interface Scale {
  readonly ticks: readonly number[];
  at(value: number): number;
}

const MOST_TICKS = 7;

const clean = (value: number): number => Number(value.toPrecision(12));

function extent(values: readonly number[]): [low: number, high: number] {
  if (values.length === 0) return [1, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Ends on round numbers, and takes in 0 unless that would squeeze the values together. */
export function linearScale(values: readonly number[]): Scale {
  const [least, most] = extent(values);
  const isFlat = most - least <= Math.abs(most) * 1e-9;
  const low = isFlat || least < most / 2 ? Math.min(least, 0) : least;
  const high = isFlat && most <= 0 ? Number(most === 0) : most;
  const rough = (high - low) / (MOST_TICKS - 1);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const [first, last] = [Math.floor(clean(low / step)), Math.ceil(clean(high / step))];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, i) => clean((first + i) * step)),
    at: (value) => (value / step - first) / (last - first),
  };
}

/** From the least value to the greatest, for an axis that brings its own ticks. */
export function spanningScale(values: readonly number[]): Scale {
  const [least, most] = extent(values);
  return { ticks: [], at: (value) => (most > least ? (value - least) / (most - least) : 0.5) };
}

/** For values above 0. Ticks are whole powers of ten, or finer ones where too few of those are in sight. */
export function logScale(values: readonly number[]): Scale {
  const [least, most] = extent(values).map(Math.log10) as [number, number];
  const margin = Math.max(0.04 * (most - least), 0.05);
  const [low, high] = [least - margin, most + margin];
  const at = (value: number): number => (Math.log10(value) - low) / (high - low);
  const inSight = (value: number): boolean => at(value) >= 0 && at(value) <= 1;

  const every = Math.ceil((high - low) / MOST_TICKS);
  const decades = Array.from({ length: Math.ceil(high - low) + 1 }, (_, i) => Math.floor(low) + i);
  const marks = (factors: readonly number[]): number[] =>
    decades
      .filter((decade) => decade % every === 0)
      .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)))
      .filter(inSight);
  const ticks = [marks([1]), marks([1, 2, 5])].find((choice) => choice.length >= 3);
  return { at, ticks: ticks ?? linearScale([10 ** low, 10 ** high]).ticks.filter(inSight) };
}
