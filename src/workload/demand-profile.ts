/** A factor on the number of jobs that arrive from one moment until just before another. */
export interface DemandRule {
  readonly factor: number;
  readonly from?: number;
  readonly to?: number;
}

export type Period = Required<DemandRule>;

/** Periods that follow one another and cover all time. */
export type DemandProfile = readonly Period[];

/** Where rules overlap, their factors multiply. The result is undefined if no rule changes anything. */
export function profileOf(rules: readonly DemandRule[]): DemandProfile | undefined {
  const changes = rules
    .filter(({ factor }) => factor !== 1)
    .map(({ factor, from = -Infinity, to = Infinity }) => ({ factor, from, to }));
  if (changes.length === 0) return undefined;
  const bounds = [...new Set([-Infinity, Infinity, ...changes.flatMap(({ from, to }) => [from, to])])];
  bounds.sort((a, b) => a - b);
  return bounds.slice(1).map((to, i) => {
    const from = bounds[i]!;
    const holding = changes.filter((rule) => rule.from <= from && to <= rule.to);
    return { factor: holding.reduce((product, { factor }) => product * factor, 1), from, to };
  });
}

/** The mean factor between two moments. */
export function meanFactor(profile: DemandProfile, start: number, end: number): number {
  const overlap = ({ from, to }: Period): number => Math.max(0, Math.min(to, end) - Math.max(from, start));
  return end > start
    ? profile.reduce((sum, period) => sum + period.factor * (overlap(period) / (end - start)), 0)
    : 1;
}
