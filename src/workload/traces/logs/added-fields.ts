import { SECONDS_IN, type TimeUnit } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/printable.ts";
import { unitFor } from "../option-values.ts";
import { splitUnit } from "../table/names.ts";
import { unitNamed } from "../table/numbers.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { FieldMap } from "./lines.ts";

// The Common Log Format has no request time and no upstream server. A site adds them among fields of its own, which
// the file does not name.

/** Where a log keeps its times. */
interface RequestTimeField {
  readonly size: string;
  /** Undefined if the values, the key or the options state it. */
  readonly unit: TimeUnit | undefined;
  readonly logs: "release" | "end";
}

const STANDARD_FIELDS = ["client", "user", "time", "method", "path", "status", "bytes"];
/** A quoted value, a bracketed one or a word, perhaps after a key. */
const FIELD = /(?:([A-Za-z][\w.-]{0,40})[=:](?![/:]))?(?:"((?:[^"\\]|\\.)*)"|\[([^\]]*)\](?!:\d)|(\S+))/g;
const MOST_FIELDS = 100;

const TIME_KEY = /^(rt|req(uest)?time|duration|responsetime|latency|elapsed|took|timetaken)$/;
const SERVER_KEY = /^(upstream([_-]?(addr(ess)?|host))?|backend)$/i;
const WITH_UNIT = /^[\d.]+ [num]?s$/;
const NUMBER = /^\d+(\.\d+)?$/;
/** A number and a word, as in `57ms`, `57 ms` or `(57 ms)`. */
const AMOUNT = /^\(?([\d.]+) ?[([]?(\p{L}+)[)\]]?[,;]?$/u;
/** nginx writes its times to the millisecond, and a ratio or a version with fewer places. */
const NGINX_SECONDS = /^\d+\.\d{3}$/;
/** Apache's %T/%D is one time twice, in whole seconds and in microseconds. */
const SECONDS_AND_MICROSECONDS = /^\**(\d+)\/(\d+)\**$/;
const ADDRESS = /^((https?|h2c):\/\/[^/\s]+|(\d+\.){3}\d+:\d+|\[[\da-f:]+\]:\d+|unix:\S+)$/;

/** Adds the fields of some text, each under its key or else under `prefix` and its place. */
export function addFields(fields: FieldMap, text: string, prefix: string): void {
  let place = 0;
  let last = "";
  for (const [, key, inQuotes, inBrackets, word] of text.matchAll(FIELD)) {
    if (++place > MOST_FIELDS) break;
    const value = inQuotes ?? inBrackets ?? word!;
    const joined = !key && inQuotes === undefined && durationIn(`${fields.get(last)} ${value}`);
    if (joined) {
      fields.set(last, joined);
      continue;
    }
    const [, seconds, microseconds] = SECONDS_AND_MICROSECONDS.exec(value) ?? [];
    const isBoth = seconds !== undefined && Math.floor(Number(microseconds) / 1e6) === Number(seconds);
    const name = key ?? `${prefix}${place}`;
    last = fields.has(name) ? "" : name;
    if (last) fields.set(name, isBoth ? `${microseconds} us` : (durationIn(value) ?? value));
  }
}

/** Strips a request time of its punctuation. A word such as `h` or `d` after a number is more likely a flag. */
function durationIn(text: string): string | undefined {
  const [, amount, word] = AMOUNT.exec(text) ?? [];
  const unit = word && unitNamed(word);
  return unit && SECONDS_IN[unit] <= 1 ? `${amount} ${unit}` : undefined;
}

const addedNames = ([first]: readonly FieldMap[]): string[] =>
  [...first!.keys()].filter((name) => !STANDARD_FIELDS.includes(name));

const valuesOf = (sample: readonly FieldMap[], name: string): string[] =>
  sample.flatMap((fields) => fields.get(name) ?? []).filter((value) => value !== "-");

/** Most values suffice, since a line may have been cut short, or tampered with by a client. */
function looksLike(sample: readonly FieldMap[], name: string, pattern: RegExp): boolean {
  const values = valuesOf(sample, name);
  return values.filter((value) => pattern.test(value)).length > values.length / 2;
}

/** The field with the upstream server's address. Clients' addresses look the same, but seldom come again. */
export function serverFieldIn(sample: readonly FieldMap[]): string | undefined {
  const names = addedNames(sample);
  const recurs = (values: string[]): boolean => new Set(values).size <= Math.max(4, values.length / 2);
  return (
    names.find((name) => SERVER_KEY.test(name)) ??
    names.findLast(
      (name) =>
        !name.startsWith("before") &&
        looksLike(sample, name, ADDRESS) &&
        recurs(valuesOf(sample, name)) &&
        // The first field of the combined format is the referrer.
        !(name === "field1" && looksLike(sample, name, /^http/)),
    )
  );
}

/** A time is known by its unit or by nginx's look. Any other number could be bytes, and has to be asked about. */
export function requestTimeIn(sample: readonly FieldMap[], builder: TraceBuilder): RequestTimeField {
  const added = addedNames(sample);
  const is =
    (pattern: RegExp) =>
    (name: string): boolean =>
      looksLike(sample, name, pattern);
  const shown = (name: string): string => `${name} (${quoted(valuesOf(sample, name)[0] ?? "-")})`;
  const statesUnit = (name: string): boolean =>
    is(WITH_UNIT)(name) || (is(NUMBER)(name) && splitUnit(name)[1] !== undefined);

  const plain = added.filter((name) => statesUnit(name) || is(NGINX_SECONDS)(name));
  const numbers = added.filter(is(NUMBER));
  // The end of the line is the usual place, so a number before the request does not make the one there doubtful.
  const atEnd = numbers.filter((name) => !name.startsWith("before"));
  const likely = atEnd.length > 0 ? atEnd : numbers;
  const { columns, units } = builder.options;
  const chosen = [...sample[0]!.keys()].find((name) => name === columns?.size);
  const keyed = [...plain, ...numbers].find((name) => TIME_KEY.test(splitUnit(name)[0]));
  const size = chosen ?? keyed ?? plain[0] ?? (likely.length === 1 || columns?.size ? likely[0] : undefined);
  if (size === undefined) {
    if (numbers.length === 0) {
      throw new InputError(
        "This access log has no request times.",
        "Add $request_time to the end of nginx's log_format, or %D to the end of Apache's LogFormat.",
      );
    }
    throw new InputError(
      `The request time in this access log may be ${numbers.map(shown).join(" or ")}.`,
      `Say which, and its unit, as in --columns size=${likely.at(-1)} --units size=us.`,
    );
  }

  const rival = chosen || keyed ? undefined : (plain.length > 0 ? plain : numbers)[1];
  if (rival)
    builder.notice(`Took ${shown(size)} as the request time. --columns size=${rival} takes ${shown(rival)}.`);
  // nginx and morgan, which write three decimals, read the clock when they write the line. Apache and Traefik log
  // when the request came.
  const logs = is(/^\d+\.\d{3}(?!\d)/)(size) ? "end" : "release";
  if (statesUnit(size)) return { size, unit: undefined, logs };
  if (is(NGINX_SECONDS)(size)) return { size, unit: "s", logs };
  if (unitFor("size", units)) return { size, unit: undefined, logs };
  throw new InputError(
    `The request time in this access log seems to be ${shown(size)}, but its unit is not stated.`,
    "Use --units size=us for Apache's %D, size=s for its %T, or size=ms for %{ms}T and for %D in Tomcat before version 10.",
  );
}
