import type { MachineRange, MachineSet } from "../../machines/machine-set.ts";
import { InputError } from "../base/errors.ts";
import type { Fingerprint } from "../base/fingerprint.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";

const PAGE_BITS = 13;
const PAGE_ROWS = 2 ** PAGE_BITS;
const IN_PAGE = PAGE_ROWS - 1;

export function pastLimit(limit: number, what: string): InputError {
  const problem = `There are more than ${formatCount(limit)} ${what}, which is the limit.`;
  return new InputError(problem, "Split the file, or keep only the part that you need.");
}

/**
 * Numbers in pages, so that growing copies nothing. A page starts as 32-bit integers and widens when
 * a value needs it. Touching fresh memory is a large part of what reading a trace costs.
 */
export class NumberColumn {
  length = 0;
  private readonly pages: (Int32Array | Float64Array)[] = [];
  private open: Int32Array | Float64Array = new Int32Array();
  private isWide = false;

  add(value: number): void {
    const place = this.length++ & IN_PAGE;
    if (place === 0) this.turnPage();
    if (!this.isWide && (value | 0) !== value) this.widen();
    // Adding 0 turns -0 into 0, so that equal values have equal bits in a fingerprint.
    this.open[place] = value + 0;
  }

  at(row: number): number {
    return this.pages[row >> PAGE_BITS]![row & IN_PAGE]!;
  }

  /** A page that repeats the one before it, as when every weight is 1, is kept once. */
  private turnPage(): void {
    const { pages, open } = this;
    const before = pages.at(-2);
    if (before && isSame(before, open)) pages[pages.length - 1] = before;
    else this.open = this.isWide ? new Float64Array(PAGE_ROWS) : new Int32Array(PAGE_ROWS);
    pages.push(this.open);
  }

  private widen(): void {
    this.isWide = true;
    this.open = new Float64Array(this.open);
    this.pages[this.pages.length - 1] = this.open;
  }
}

function isSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < PAGE_ROWS; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** V8 keeps a slice of 13 characters or more as a view of its source, which then cannot be freed. A copy lets it go. */
export function copyOf(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/** Strings joined into pages, so that none costs an object or keeps the text it was cut from alive. */
export class TextColumn {
  private readonly pages: string[] = [];
  private open: string[] = [];
  private readonly ends = new NumberColumn();
  private characters = 0;
  private pageStart = 0;

  /** Returns the text's row. */
  add(text: string): number {
    this.characters += text.length;
    if (this.characters > LIMITS.idCharacters || this.characters - this.pageStart > LIMITS.lineBytes * 4) {
      const remedy = "Take them from another column, or do without: --columns id=none.";
      throw new InputError("The ids are too long to keep.", remedy);
    }
    this.ends.add(this.characters - this.pageStart);
    if (this.open.push(copyOf(text)) === PAGE_ROWS) {
      this.pages.push(this.open.join(""));
      this.open = [];
      this.pageStart = this.characters;
    }
    return this.ends.length - 1;
  }

  at(row: number): string {
    const page = row >> PAGE_BITS;
    const place = row & IN_PAGE;
    if (page === this.pages.length) return this.open[place]!;
    return this.pages[page]!.slice(place === 0 ? 0 : this.ends.at(row - 1), this.ends.at(row));
  }
}

/**
 * Stores machine sets one after another, each as a count of parts and then the parts. A range takes two numbers:
 * the bitwise NOT of its first machine, which is negative and so marks it, and its last machine.
 */
export class MachineSetPool {
  private readonly words = new NumberColumn();

  /** Returns the set's handle, which is above 0. */
  add(set: MachineSet): number {
    const { words } = this;
    if (words.length > LIMITS.listedMachines) throw pastLimit(LIMITS.listedMachines, "machines listed");
    words.add(set.length);
    const handle = words.length;
    for (const part of set) {
      if (typeof part !== "number") words.add(~part[0]);
      words.add(typeof part === "number" ? part : part[1]);
    }
    return handle;
  }

  at(handle: number): MachineSet {
    const { words } = this;
    const set = new Array<number | MachineRange>(words.at(handle - 1));
    for (let part = 0, next = handle; part < set.length; part++) {
      const word = words.at(next++) | 0;
      set[part] = word < 0 ? [~word, words.at(next++) | 0] : word;
    }
    return set;
  }

  /** As `hashMachines`, without making the set. */
  hash(print: Fingerprint, handle: number): void {
    const { words } = this;
    for (let parts = words.at(handle - 1), next = handle; parts > 0; next++) {
      const word = words.at(next) | 0;
      print.word(word);
      if (word >= 0) parts--;
    }
  }
}

export function hashMachines(print: Fingerprint, set: MachineSet): void {
  for (const part of set) {
    if (typeof part === "number") print.word(part);
    else print.word(~part[0]).word(part[1]);
  }
}
