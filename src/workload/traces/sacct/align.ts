import { quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";
import { formOf, isAnchor } from "./fields.ts";

/** More separators than this within one record's text are taken for damage. */
const MOST_EXTRA = 1000;

/** How some pieces of text, as split at every separator, line up with the columns. */
export interface Alignment {
  /** Whether they make a whole record. */
  readonly isWhole: boolean;
  /** Whether they may end in the middle of free text, which the next line would continue. */
  readonly isOpen: boolean;
  /** Whether they start as a record does, as far as its id or a time. */
  readonly isRecord: boolean;
  /** For each column that they reach, the pieces at which it may start. */
  readonly starts: readonly (readonly number[])[];
}

/** Lines a record up with its columns when its free text holds the separator, by what the other fields look like. */
export class Aligner {
  private readonly forms: readonly ReturnType<typeof formOf>[];
  private readonly anchors: readonly number[];
  private readonly firstFree: number;
  /** The last named column. A trailing pipe makes an empty one after it. */
  readonly lastColumn: number;

  /** `used` lists the columns whose values matter. */
  constructor(
    private readonly names: readonly string[],
    private readonly separator: string,
    private readonly used: readonly number[],
  ) {
    this.forms = names.map(formOf);
    this.anchors = names.flatMap((name, column) => (isAnchor(name) ? column : []));
    this.firstFree = this.forms.indexOf("free");
    this.lastColumn = names.findLastIndex((name) => name !== "");
  }

  isFree(column: number): boolean {
    return this.forms[column] === "free";
  }

  /**
   * Whether the used fields of a line have their usual forms. A line can have the right count by chance, if it
   * was cut short and its text holds separators.
   */
  isPlain(cell: (column: number) => string): boolean {
    const { firstFree } = this;
    return (
      firstFree < 0 || this.used.every((column) => column < firstFree || this.accepts(column, cell(column)))
    );
  }

  /** Whether a row has its id and its times where they belong. */
  hasAnchors(cells: readonly string[]): boolean {
    return this.anchors.every((column) => this.accepts(column, cells[column] ?? ""));
  }

  /** Whether a line may be the rest of the ones before it, and not the start of another record. */
  mayContinue(before: Alignment, line: Alignment): boolean {
    if (!before.isOpen) return false;
    // Only a leading id is proof: under other columns, the rest of a record may look like the start of one.
    if (/^jobid/i.test(this.names[0]!)) return !line.isRecord;
    return !line.isWhole || (!before.isRecord && !this.isFree(this.lastColumn));
  }

  /** With `isFull`, the fields that matter may not be empty. */
  fit(pieces: readonly string[], isFull = false): Alignment {
    const {
      forms,
      anchors: [anchor = -1],
    } = this;
    const starts: number[][] = [[0]];
    let isOpen = false;
    for (let column = 0; column < forms.length && pieces.length <= forms.length + MOST_EXTRA; column++) {
      const here = starts[column]!.filter((piece) => piece < pieces.length);
      if (here.length === 0) break;
      isOpen ||= this.isFree(column);
      starts.push(
        this.isFree(column)
          ? Array.from({ length: pieces.length - here[0]! }, (_, more) => here[0]! + more + 1)
          : here.filter((piece) => this.accepts(column, pieces[piece]!, isFull)).map((piece) => piece + 1),
      );
    }
    const isWhole = starts[forms.length]?.includes(pieces.length) === true;
    const isRecord = starts[anchor + 1]?.some((piece) => piece < pieces.length) === true;
    return { isWhole, isOpen, isRecord, starts };
  }

  /** The cells of a whole record. Throws a BadRow if it lines up in two ways that differ where it matters. */
  cells(pieces: readonly string[], loose: Alignment): string[] {
    // A job fills every used column and only a step leaves some empty, so an alignment that fills them all is
    // preferred.
    const full = this.fit(pieces, true);
    const isFull = full.isWhole;
    const { starts } = isFull ? full : loose;
    const cells: string[] = [];
    // Going backwards through the columns keeps only the starts from which the end of the record can be reached.
    let ends = [pieces.length];
    for (let column = this.forms.length - 1; column >= 0; column--) {
      const [possible, isFree] = [new Set(ends), this.isFree(column)];
      const firsts = starts[column]!.filter((piece) =>
        isFree
          ? piece < ends.at(-1)!
          : possible.has(piece + 1) && this.accepts(column, pieces[piece]!, isFull),
      );
      const readings = isFree
        ? [pieces.slice(firsts[0], ends.at(-1)), pieces.slice(firsts.at(-1), ends[0])].map((text) =>
            text.join(this.separator),
          )
        : firsts.map((piece) => pieces[piece]!);
      const other = readings.find((text) => text !== readings[0]);
      if (other !== undefined && this.used.includes(column))
        throw this.ambiguous(column, readings[0]!, other);
      cells[column] = readings[0]!;
      ends = firsts;
    }
    return cells;
  }

  private accepts(column: number, piece: string, isFull = false): boolean {
    const form = this.forms[column]!;
    return form === "free" || (form.test(piece) && !(isFull && piece === "" && this.used.includes(column)));
  }

  private ambiguous(column: number, one: string, other: string): BadRow {
    const free = this.names.filter((_, i) => this.isFree(i)).join(", ");
    return new BadRow(
      `This row's text holds "${this.separator}", so its ${this.names[column]} may be ${quoted(one)} or ${quoted(other)}.`,
      `Run sacct without ${free}, or with those last.`,
    );
  }
}
