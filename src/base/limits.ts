/** Input past these is refused. docs/limits.md lists them. */
export const LIMITS = {
  machines: 1_000_000,
  /** Jobs read from a file, which are all held in memory. Generated jobs stream and have no limit. */
  jobs: 30_000_000,
  lineBytes: 2 ** 24,
  scenarioBytes: 2 ** 26,
  /** Words, marks and spaces of a scenario that is not plain JSON. The parser needs 300 bytes or so for each. */
  yamlTokens: 2 ** 21,
  /** Keys in one YAML map. The parser compares each with all before it, which takes quadratic time. */
  yamlKeys: 10_000,
  /** Arrays and objects in a JSON scenario. */
  jsonCollections: 3_000_000,
  /** Values in one listed job, and in all of a scenario but its jobs. */
  scenarioValues: 500_000,
  /** Bytes of a trace once it is unzipped. */
  traceBytes: 2 ** 34,
  /** Comments and blank lines in a row. It stops a gzip bomb long before `traceBytes` would. */
  bytesWithoutRecord: 2 ** 25,
  columns: 2 ** 15,
  /** Different keys in the records of a JSON table. */
  jsonKeys: 1000,
  /** Characters in all the ids of a trace together. */
  idCharacters: 2 ** 30,
  /** Machine numbers and ranges, in all the jobs of a trace together. */
  listedMachines: 2 ** 28,
  /** Characters in the different lists of group names in a trace, together. */
  nameCharacters: 2 ** 23,
  /** Characters in the different users' names in a trace, together. */
  userCharacters: 2 ** 25,
  /** SWF jobs in several parts, which wait for the end of the file. */
  jobsInParts: 2_000_000,
  /** Bytes of a zip archive, workbook or Parquet file, which is held whole, and of a Parquet row group once unpacked. */
  heldBytes: 2 ** 30,
  /** Cells of a workbook, or of one row group in a Parquet file. */
  heldCells: 2 ** 25,
  /** Bytes of a workbook once it is unpacked. */
  workbookBytes: 2 ** 28,
  /** Job profiles in a Batsim workload. */
  profiles: 5_000_000,
  /** The expected number of random outages over the whole run. */
  failures: 1e9,
  /** The expected number of fair-share updates over the whole run. */
  fairShareUpdates: 1e8,
  /** What `demand` may multiply the jobs by at any moment, and the windows that it may list. Far more would fill the memory with waiting jobs. */
  demandFactor: 100,
  demandWindows: 1000,
  /** Retries of one request. */
  retries: 100,
  nesting: 64,
  yamlAliases: 1000,
  /** A weight is 0 or lies between these, which keeps every class and quota finite. */
  leastWeight: 1e-18,
  greatestWeight: 1e18,
} as const;
