/** Input past these is refused. docs/limits.md lists them. */
export const LIMITS = {
  machines: 1_000_000,
  /** Jobs read from a file, which are all held in memory. Generated jobs stream and have no limit. */
  jobs: 50_000_000,
  lineBytes: 2 ** 24,
  scenarioBytes: 2 ** 26,
  nesting: 64,
  yamlAliases: 1000,
  /** A weight is 0 or lies between these, which keeps every class and quota finite. */
  leastWeight: 1e-18,
  greatestWeight: 1e18,
} as const;
