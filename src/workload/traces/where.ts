import type { TimeUnit } from "../../../machines/setup.ts";
import { quoted } from "../../base/printable.ts";
import { type Bounds, isBounds, Range, type Reading, readPlainly } from "./bounds.ts";
import type { Columns, Role } from "./option-values.ts";
import type { TraceOptions } from "./options.ts";
import { Row } from "./row.ts";
import { Header, plainName, splitUnit } from "./table/names.ts";
import { ValueMap } from "./value-map.ts";

export type RowTest = (row: Row) => boolean;

/** What a reader knows of its columns besides their names. */
interface Context {
  readonly roles?: Partial<Columns>;
  /** What the file also calls a column's value, as an SWF header names a partition's number. */
  otherName?(column: number, value: string): string | undefined;
  /** The unit of a column's plain numbers. */
  unitOf?(column: number): TimeUnit | undefined;
  /** Reads a value as the file writes numbers and dates. */
  read?(row: Row, column: number): Reading | undefined;
}

/** sacct adds who cancelled a job, as in `CANCELLED by 1001`, and that should match `CANCELLED`. */
const withoutActor = (_: number, value: string): string => value.replace(/ by \d+$/, "");

interface Condition {
  readonly name: string;
  readonly allowed: ValueMap<true> | Range;
  readonly isNegated: boolean;
}

/** The rows to keep: those whose value in each named column is among some, or not among them, or within bounds. */
export class Where {
  private readonly conditions: readonly Condition[];
  isInUse = false;

  constructor(wanted: TraceOptions["where"] | Readonly<Record<string, readonly string[] | Bounds>> = {}) {
    this.conditions = Object.entries(wanted).map(([name, given]) => {
      if (isBounds(given)) return { name, isNegated: false, allowed: new Range(quoted(name), given) };
      const isNegated = typeof given === "object" && "not" in given;
      const values = [isNegated ? given.not : given].flat().map((value) => [value, true]);
      return { name, isNegated, allowed: new ValueMap("--where", Object.fromEntries(values)) };
    });
  }

  names(column: string): boolean {
    return this.conditions.some(({ name }) => plainName(name) === plainName(column));
  }

  /** The test for rows under these names. A condition names a column, or else a role; failing both, this throws. */
  on(names: readonly string[], context: Context = {}): RowTest {
    this.isInUse = true;
    if (this.conditions.length === 0) return () => true;
    const { roles = {}, otherName = withoutActor, read = (row, at) => readPlainly(row.cell(at)) } = context;
    const header = new Header(names);
    const tests = this.conditions.map(({ name, allowed, isNegated }): RowTest => {
      const named = header.locate(name);
      const column = named < 0 && Object.hasOwn(roles, name) ? roles[name as Role]! : named;
      if (column < 0) throw header.lacks(name, "for --where to look at");
      if (allowed instanceof Range) {
        const unit = context.unitOf?.(column) ?? splitUnit(names[column]!)[1];
        return (row) => allowed.has(read(row, column), unit);
      }
      return (row) => {
        const value = row.cell(column);
        return (allowed.get(value, otherName(column, value)) ?? false) !== isNegated;
      };
    });
    // Every condition sees every row, so that each can tell which of its values never came.
    return (row) => tests.filter((test) => !test(row)).length === 0;
  }

  /** As `on`, for records that are objects with these keys. */
  onKeys<Key extends string>(keys: readonly Key[]): (textAt: (key: Key) => string) => boolean {
    const [test, row] = [this.on(keys), new Row()];
    return (textAt) => test(row.fill(keys.map(textAt), 0));
  }

  get notices(): (string | undefined)[] {
    return this.isInUse ? this.conditions.map(({ allowed }) => allowed.notice) : [];
  }
}
