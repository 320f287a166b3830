import { type FileMetaData, parquetSchema, type SchemaElement } from "hyparquet";
import { formatDate } from "../../../base/dates.ts";
import { viewOf } from "../../../io/source.ts";
import { arrowDurations } from "./arrow-durations.ts";

/** How many of each unit make a second. */
const PER_SECOND: Readonly<Record<string, bigint>> = {
  MILLIS: 10n ** 3n,
  MICROS: 10n ** 6n,
  NANOS: 10n ** 9n,
};
const TWO_DIGITS = Array.from({ length: 60 }, (_, i) => String(i).padStart(2, "0"));
const DAY = 86_400;

/** These serve nested columns and Spark's timestamps, of which the library would keep only the milliseconds. */
export const TIMESTAMP_PARSERS = {
  timestampFromMicroseconds: timestampWriter(PER_SECOND.MICROS!),
  timestampFromNanoseconds: timestampWriter(PER_SECOND.NANOS!),
};

type Writer = (value: never) => string;

/**
 * For each top-level column whose type is a kind of time, a function that writes a value with its unit. The type is
 * taken out of `metadata`, so that the library leaves the column as packed numbers, which take a tenth of the room.
 */
export function timeWriters(metadata: FileMetaData): Map<string, Writer> {
  const writers = new Map<string, Writer>();
  const schema = metadata.key_value_metadata?.find(({ key }) => key === "ARROW:schema")?.value;
  for (const [name, unit] of schema ? arrowDurations(schema) : [])
    writers.set(name, (count: bigint) => `${count} ${unit}`);
  for (const { element } of parquetSchema(metadata).children) {
    const writer = writerFor(element);
    if (!writer) continue;
    writers.set(element.name, writer);
    element.converted_type = element.logical_type = undefined;
  }
  return writers;
}

function writerFor({
  logical_type: logical,
  converted_type: converted,
  type,
}: SchemaElement): Writer | undefined {
  if (converted === "INTERVAL") return interval;
  const [kind, unit] =
    logical && "unit" in logical ? [logical.type, logical.unit] : (converted ?? "").split("_");
  const perSecond = PER_SECOND[unit ?? ""];
  if (!perSecond || type === "INT96") return undefined;
  return kind === "TIME"
    ? (count: bigint | number) => timeOfDay(BigInt(count), perSecond)
    : timestampWriter(perSecond);
}

/** Successive timestamps mostly share their day, so its text is kept. */
function timestampWriter(perSecond: bigint): (count: bigint) => string {
  let [day, dayText] = [Number.NaN, ""];
  return (count) => {
    const fraction = ((count % perSecond) + perSecond) % perSecond;
    const seconds = Number((count - fraction) / perSecond);
    const today = Math.floor(seconds / DAY);
    if (today !== day) [day, dayText] = [today, formatDate(today * DAY).split(" ")[0]!];
    const time = seconds - today * DAY;
    // Unlike a template, a join makes one flat string, which takes far less memory.
    return [dayText, "T", TWO_DIGITS[Math.floor(time / 3600)], minutesOn(time, fraction, perSecond)].join("");
  };
}

/** What follows the hours of a time, as in `:03:04.250`. */
function minutesOn(seconds: number, fraction: bigint, perSecond: bigint): string {
  const decimals = fraction === 0n ? "" : `.${String(perSecond + fraction).slice(1)}`;
  return `:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}${decimals}`;
}

/** Written as 26:03:04, it serves both as a time of day and as a duration. */
function timeOfDay(count: bigint, perSecond: bigint): string {
  const seconds = Number(count / perSecond);
  return `${Math.floor(seconds / 3600)}${minutesOn(seconds, count % perSecond, perSecond)}`;
}

/** An interval counts months, days and milliseconds. A month has no fixed length, so readers will refuse that word. */
function interval(bytes: Uint8Array): string {
  if (bytes.length !== 12) return "?";
  const [months, days, milliseconds] = [0, 4, 8].map((place) => viewOf(bytes).getUint32(place, true));
  return `${months ? `${months} months ` : ""}${days} d ${milliseconds} ms`;
}
