import type { Role, Units } from "../option-values.ts";
import type { NestingColumns } from "./nesting.ts";
import type { RowRules } from "./rules.ts";

/**
 * For each role, the names that its column may have, best first. `Limit:min` gives one name its own unit.
 * `category` is what `--weights` maps, and `arrayIndex` is a job's place in its array, which follows a dot in its id.
 * `transit` is the seconds that a request took to reach its server.
 * An empty list says that the program has no such column, whatever its names suggest.
 */
export type Names = Readonly<Partial<Record<Role | "category" | "arrayIndex" | "transit", string>>>;

/** What one program's columns mean. */
export interface Dialect extends RowRules {
  /** Completes "Read as …". */
  readonly title: string;
  /** The columns that identify this program when all are present, whatever their case. `a|b` means either. */
  readonly signature?: string;
  /** The names of its columns. The default is `USUAL_NAMES`. */
  readonly names?: Names;
  /** The unit of times that are plain numbers. A time since 1970 needs none, because its magnitude shows the unit. */
  readonly units?: Units;
  /** The rows that are jobs, where the program logs other things too. */
  readonly only?: Readonly<Record<string, readonly string[]>>;
  /** Matches the id of a job's step, whose time the job's own row already counts. */
  readonly steps?: RegExp;
  /** The words for states that are written as codes. */
  readonly states?: Readonly<Record<string, string>>;
  /** Whether the size's column includes the time for which a job was suspended. */
  readonly countsSuspension?: boolean;
  /** Whether a job may be created long before it is queued, so that its release is its start less its wait. */
  readonly isQueuedLater?: boolean;
  /** Whether its rows are requests to a service. */
  readonly isRequestLog?: boolean;
  /** A notice of something that the program does not record, and whose lack changes results. */
  readonly caveat?: string;
  readonly nesting?: NestingColumns;
}
