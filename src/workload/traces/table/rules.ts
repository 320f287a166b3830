import { Row } from "../row.ts";
import { Header } from "./names.ts";

/** A column that a dialect works out from others. It replaces a column of the same name. */
interface Derived {
  readonly name: string;
  /** The columns that it is worked out from. A table gets it only if it has the first. `a|b` means either. */
  readonly from: string;
  value(...texts: string[]): string;
}

/** What a dialect does to a row before the row is read. */
export interface RowRules {
  /** A row is skipped for the first cause whose pattern matches the value in that column. */
  readonly skips?: readonly (readonly [cause: string, column: string, pattern: RegExp])[];
  readonly derived?: readonly Derived[];
}

const inputsOf = ({ from }: Derived, header: Header): number[] =>
  from.split(" ").map((names) => header.named(names.replaceAll("|", " "))[0] ?? -1);

const derivedIn = (header: Header, rules: RowRules | undefined): Derived[] =>
  (rules?.derived ?? []).filter((derived) => inputsOf(derived, header)[0]! >= 0);

/** The header, followed by the derived columns that it lacks. */
export function withDerived(header: Header, rules: RowRules | undefined): Header {
  const added = derivedIn(header, rules).filter(({ name }) => header.named(name).length === 0);
  return added.length === 0 ? header : new Header([...header.names, ...added.map(({ name }) => name)]);
}

/** The names of the columns that the rules look at. */
export function namesIn({ skips = [], derived = [] }: RowRules): string[] {
  return [...skips.map(([, column]) => column), ...derived.flatMap(({ from }) => from.split(/[ |]/))];
}

/** Gives the cause for skipping a row, or else the row with its derived columns, which is valid until the next call. */
export type RowReviser = (row: Row) => Row | string;

export function rowReviser(header: Header, rules: RowRules | undefined): RowReviser {
  const skips = (rules?.skips ?? []).flatMap(([cause, name, pattern]) =>
    header.named(name).map((column) => ({ cause, column, pattern })),
  );
  const derived = derivedIn(header, rules).map((one) => ({
    value: one.value,
    column: header.named(one.name)[0]!,
    inputs: inputsOf(one, header),
  }));
  if (skips.length + derived.length === 0) return (row) => row;

  const revised = new Row();
  return (row) => {
    const skip = skips.find(({ column, pattern }) => pattern.test(row.cell(column)));
    if (skip || derived.length === 0) return skip?.cause ?? row;
    const cells = header.names.map((_, column) => row.cell(column));
    for (const { value, column, inputs } of derived)
      cells[column] = value(...inputs.map((input) => row.cell(input)));
    return revised.fill(cells, row.line);
  };
}
