import { quoted } from "../../base/printable.ts";

const comparable = (text: string): string => text.normalize("NFKC").toLowerCase();

/**
 * The user's mapping from a column's values to weights or groups. It records its lookups, so that it can report
 * keys that matched nothing.
 */
export class ValueMap<Value> {
  private readonly entries: Map<string, Value>;
  private readonly unused: Map<string, string>;
  private readonly missed = new Set<string>();

  constructor(
    private readonly flag: string,
    entries: Readonly<Record<string, Value>>,
  ) {
    this.entries = new Map(Object.entries(entries).map(([key, value]) => [comparable(key), value]));
    this.unused = new Map(Object.keys(entries).map((key) => [comparable(key), key]));
    this.unused.delete("*");
  }

  /** `otherName` is what the file also calls the value. */
  get(value: string, otherName?: string): Value | undefined {
    const own = comparable(value);
    const key = otherName === undefined || this.entries.has(own) ? own : comparable(otherName);
    this.unused.delete(key);
    if (this.entries.has(key)) return this.entries.get(key);
    if (this.missed.size < 8) this.missed.add(value);
    return this.entries.get("*");
  }

  /** Names the keys that matched nothing, which are most likely typing errors. */
  get notice(): string | undefined {
    if (this.unused.size === 0) return undefined;
    const list = (values: Iterable<string>): string => [...values].map(quoted).join(", ");
    const others = this.missed.size > 0 ? ` Jobs have ${list(this.missed)}.` : "";
    return `${this.flag} names ${list(this.unused.values())}, which no job has.${others}`;
  }
}
