import type { TimeUnit } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { printable, quoted } from "../../../base/printable.ts";
import { suggest } from "../../../base/suggest.ts";
import { unitNamed } from "./numbers.ts";

/** A name without case, spaces or punctuation, so that different spellings compare equal. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** `ReqCPUs`, `CPUTime` and `cpu_time` each have two words. */
export function wordsOf(name: string): string[] {
  const spaced = name.slice(0, 200).replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, " ");
  return spaced.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** `Run time (ms)`, `runTimeMs` and `run_time_in_ms` are all `runtime` in ms. */
export function splitUnit(name: string): [stem: string, unit: TimeUnit | undefined] {
  const words = wordsOf(name);
  const last = words.pop() ?? "";
  const unit = unitNamed(last);
  if (!unit && !/^(utc|epoch|unix)$/i.test(last)) return [plainName(name), undefined];
  if (words.at(-1)?.toLowerCase() === "in") words.pop();
  return [plainName(words.join("")), unit];
}

export function listNames(names: readonly string[]): string {
  const shown = names.filter((name) => name !== "");
  return shown.slice(0, 20).map(quoted).join(", ") + (shown.length > 20 ? ", …" : "");
}

type Listed = readonly (readonly [plain: string, unit: TimeUnit | undefined])[];

/** Parsed lists are cached, because the same few are searched for every line that may be a header. */
const lists = new Map<string, Listed>();

/** The words of a list of names such as `start begin TimelimitRaw:min`, each with the unit that it states. */
export function listed(names = ""): Listed {
  let list = lists.get(names);
  if (!list) {
    const words = (names.match(/\S+/g) ?? []).map((word) => word.split(":"));
    list = words.map(([name, unit]) => [plainName(name!), unit as TimeUnit | undefined]);
    lists.set(names, list);
  }
  return list;
}

/** A table's column names, and ways to look a column up. A column that is not there is -1. */
export class Header {
  readonly plain: readonly string[];
  readonly stems: readonly string[];

  constructor(readonly names: readonly string[]) {
    this.plain = names.map(plainName);
    this.stems = names.map((name) => splitUnit(name)[0]);
  }

  nameOf(column: number): string {
    return this.names[column] || `column ${column + 1}`;
  }

  /** The columns that have one of these names, in the order of the names. */
  named(names: string | undefined): number[] {
    return placesOf(listed(names), [this.plain]);
  }

  /** As `named`, but a unit may follow the name, as in `duration_ms`. */
  timed(names: string | undefined): number[] {
    return placesOf(listed(names), [this.plain, this.stems]);
  }

  /** The column that a user means. A name wins over a position, should a column be called 2. */
  locate(wanted: string | number | undefined): number {
    const { names } = this;
    if (wanted === undefined) return -1;
    if (typeof wanted === "number") return wanted <= names.length ? wanted - 1 : -1;
    if (names.includes(wanted)) return names.indexOf(wanted);
    const named = this.plain.findIndex((name, i) => names[i] !== "" && name === plainName(wanted));
    return named < 0 && /^[1-9]\d*$/.test(wanted) ? this.locate(Number(wanted)) : named;
  }

  /** `purpose` ends the sentence, as in "to take the size from". */
  lacks(wanted: string, purpose: string): InputError {
    const shortened = this.names.filter(Boolean).map((name) => name.slice(0, 60));
    const unnamed = "The file has no header. Name its columns with --header, or give a position from 1.";
    return new InputError(
      `There is no column ${quoted(wanted)} ${purpose}.`,
      shortened.length > 0 ? printable(suggest(wanted, shortened)) : unnamed,
    );
  }
}

function placesOf(wanted: Listed, spellings: readonly (readonly string[])[]): number[] {
  const places = new Set<number>();
  for (const [name] of wanted) for (const names of spellings) places.add(names.indexOf(name));
  places.delete(-1);
  return [...places];
}
