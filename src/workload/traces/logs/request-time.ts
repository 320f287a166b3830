import type { TimeUnit } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/printable.ts";
import { unitFor } from "../option-values.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { FieldMap } from "./lines.ts";

/** Where a log keeps its times. */
export interface RequestTimeField {
  readonly size: string;
  /** Undefined if the values or the options state it. */
  readonly unit: TimeUnit | undefined;
  readonly logs: "release" | "end";
}

const STANDARD_FIELDS = ["client", "user", "time", "method", "path", "status", "bytes"];
const USUAL_KEY = /^(rt|req(uest)?[_-]?time|duration|response[_-]?time)$/i;
/** nginx writes its times to the millisecond, and a ratio or a version with fewer places. */
const NGINX_SECONDS = /^\d+\.\d{3}$/;
const WITH_UNIT = /^[\d.]+(ns|[uµμ]s|ms|s)$/;
const NUMBER = /^\d+(\.\d+)?$/;

/**
 * The Common Log Format has no request time. A site adds one among fields of its own, which the file does not name.
 * nginx's is known by its look; any other number could be bytes or microseconds, and has to be asked about.
 */
export function requestTimeIn(sample: readonly FieldMap[], builder: TraceBuilder): RequestTimeField {
  const first = sample[0]!;
  const extras = [...first.keys()].filter((name) => !STANDARD_FIELDS.includes(name));
  const valuesOf = (name: string): string[] =>
    sample.flatMap((fields) => fields.get(name) ?? []).filter((value) => value !== "-");
  // A line may have been cut short, or tampered with by a client.
  const looksLike =
    (pattern: RegExp) =>
    (name: string): boolean =>
      valuesOf(name).filter((value) => pattern.test(value)).length > valuesOf(name).length / 2;
  const shown = (name: string): string => `${name} (${quoted(valuesOf(name)[0] ?? "-")})`;

  const plain = extras.filter((name) => looksLike(NGINX_SECONDS)(name) || looksLike(WITH_UNIT)(name));
  const numbers = extras.filter(looksLike(NUMBER));
  const { columns, units } = builder.options;
  const chosen = [...first.keys()].find((name) => name === columns?.size);
  const keyed = extras.find(
    (name) => USUAL_KEY.test(name) && (plain.includes(name) || numbers.includes(name)),
  );
  const size =
    chosen ?? keyed ?? plain[0] ?? (numbers.length === 1 || columns?.size ? numbers[0] : undefined);
  if (size === undefined) {
    if (numbers.length === 0) {
      throw new InputError(
        "This access log has no request times.",
        "Add $request_time to the end of nginx's log_format, or %D to the end of Apache's LogFormat.",
      );
    }
    throw new InputError(
      `The request time in this access log may be ${numbers.map(shown).join(" or ")}.`,
      `Say which, and its unit, as in --columns size=${numbers.at(-1)} --units size=us.`,
    );
  }

  if (!chosen && !keyed && plain.length > 1)
    builder.notice(
      `Took the first time on each line, ${shown(size)}. --columns size=${plain[1]} takes the next.`,
    );
  // nginx reads the clock when it writes the line. Apache and Traefik log when the request came.
  if (looksLike(NGINX_SECONDS)(size)) return { size, unit: "s", logs: "end" };
  if (plain.includes(size) || unitFor("size", units)) return { size, unit: undefined, logs: "release" };
  throw new InputError(
    `The request time in this access log seems to be ${shown(size)}, but its unit is not stated.`,
    "Use --units size=us for Apache's %D, size=s for its %T, or size=ms for %{ms}T and for %D in Tomcat before version 10.",
  );
}
