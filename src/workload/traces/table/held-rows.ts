import { Row } from "../row.ts";

/** The most fields that are held while waiting for a value that shows what 03/04/2026 or 1,234 means. */
const MOST_FIELDS = 3_000_000;
/** In memory, a field costs about as much as this many characters. */
const FIELD_CHARACTERS = 32;

/** Copies of rows that are to be read again, once later rows have shown what they mean. */
export class HeldRows {
  private rows: { cells: string[]; line: number }[] = [];
  private fields = 0;

  get length(): number {
    return this.rows.length;
  }

  get isFull(): boolean {
    return this.fields > MOST_FIELDS;
  }

  add(row: Row): void {
    const cells = row.cells();
    this.rows.push({ cells, line: row.line });
    for (const cell of cells) this.fields += 1 + cell.length / FIELD_CHARACTERS;
  }

  /** Empties the list first, so that `take` may hold rows again. */
  release(take: (row: Row) => void): void {
    const [row, { rows }] = [new Row(), this];
    [this.rows, this.fields] = [[], 0];
    for (const { cells, line } of rows) take(row.fill(cells, line));
  }
}
