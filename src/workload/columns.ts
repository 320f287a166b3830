import type { MachineRange, MachineSet } from "../../machines/machine-set.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";

const PAGE_BITS = 13;
const PAGE_ROWS = 2 ** PAGE_BITS;

export function pastLimit(limit: number, what: string): InputError {
  const problem = `There are more than ${limit.toLocaleString("en")} ${what}, which is the limit.`;
  return new InputError(problem, "Split the file, or keep only the part that you need.");
}

/** A copy with twice the room. */
export function doubled<Values extends Float64Array | Int32Array>(values: Values): Values {
  const larger = new (values.constructor as new (length: number) => Values)(values.length * 2);
  larger.set(values);
  return larger;
}

/** Strings joined into pages, so that none costs an object or keeps the text it was cut from alive. */
export class TextColumn {
  private readonly pages: string[] = [];
  private open: string[] = [];
  private ends = new Int32Array(PAGE_ROWS);
  private rows = 0;
  private characters = 0;
  private pageStart = 0;

  add(text: string): void {
    this.characters += text.length;
    if (this.characters > LIMITS.idCharacters || this.characters - this.pageStart > LIMITS.lineBytes * 4) {
      throw new InputError(
        "The ids are too long to keep.",
        "Take them from another column, with --columns id=NAME.",
      );
    }
    if (this.rows === this.ends.length) this.ends = doubled(this.ends);
    this.ends[this.rows++] = this.characters - this.pageStart;
    if (this.open.push(text) < PAGE_ROWS) return;
    this.pages.push(this.open.join(""));
    this.open = [];
    this.pageStart = this.characters;
  }

  at(row: number): string {
    const page = row >> PAGE_BITS;
    const place = row & (PAGE_ROWS - 1);
    if (page === this.pages.length) return this.open[place]!;
    return this.pages[page]!.slice(place === 0 ? 0 : this.ends[row - 1], this.ends[row]);
  }
}

/** Machine sets end to end: a count of parts, then the parts. A range is its first machine inverted, and its last. */
export class MachineSetPool {
  private words = new Int32Array(1024);
  private used = 1;

  /** Returns the set's handle, which is above 0. */
  add(set: MachineSet): number {
    const handle = this.used;
    if (handle > LIMITS.listedMachines) throw pastLimit(LIMITS.listedMachines, "machines listed");
    while (handle + 2 * set.length >= this.words.length) this.words = doubled(this.words);
    const { words } = this;
    let next = handle;
    words[next++] = set.length;
    for (const part of set) {
      if (typeof part !== "number") words[next++] = ~part[0];
      words[next++] = typeof part === "number" ? part : part[1];
    }
    this.used = next;
    return handle;
  }

  at(handle: number): MachineSet {
    const { words } = this;
    const set = new Array<number | MachineRange>(words[handle]!);
    for (let part = 0, next = handle + 1; part < set.length; part++) {
      const word = words[next++]!;
      set[part] = word < 0 ? [~word, words[next++]!] : word;
    }
    return set;
  }
}
