import type { Columns, Role } from "./option-values.ts";
import type { TraceOptions } from "./options.ts";
import { Row } from "./row.ts";
import { Header, plainName } from "./table/names.ts";
import { ValueMap } from "./value-map.ts";

export type RowTest = (row: Row) => boolean;

/** What a file also calls a column's value, as an SWF header names a partition's number. */
type OtherName = (column: number, value: string) => string | undefined;

/** sacct adds who cancelled a job, as in `CANCELLED by 1001`, and that should match `CANCELLED`. */
const withoutActor: OtherName = (_, value) => value.replace(/ by \d+$/, "");

interface Condition {
  readonly name: string;
  readonly values: ValueMap<true>;
  readonly isNegated: boolean;
}

/** The rows to keep: those that, in each named column, have one of the values, or with `not` have none of them. */
export class Where {
  private readonly conditions: readonly Condition[];
  isInUse = false;

  constructor(wanted: TraceOptions["where"] | Readonly<Record<string, readonly string[]>> = {}) {
    this.conditions = Object.entries(wanted).map(([name, given]) => {
      const isNegated = typeof given === "object" && "not" in given;
      const values = [isNegated ? given.not : given].flat().map((value) => [value, true]);
      return { name, isNegated, values: new ValueMap("--where", Object.fromEntries(values)) };
    });
  }

  names(column: string): boolean {
    return this.conditions.some(({ name }) => plainName(name) === plainName(column));
  }

  /** The test for rows under these names. A condition names a column, or else a role; failing both, this throws. */
  on(names: readonly string[], otherName: OtherName = withoutActor, roles: Partial<Columns> = {}): RowTest {
    this.isInUse = true;
    if (this.conditions.length === 0) return () => true;
    const header = new Header(names);
    const tests = this.conditions.map(({ name, values, isNegated }): RowTest => {
      const named = header.locate(name);
      const column = named < 0 && Object.hasOwn(roles, name) ? roles[name as Role]! : named;
      if (column < 0) throw header.lacks(name, "for --where to look at");
      return (row) => {
        const value = row.cell(column);
        return (values.get(value, otherName(column, value)) ?? false) !== isNegated;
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
    return this.isInUse ? this.conditions.map(({ values }) => values.notice) : [];
  }
}
