import type { TraceOptions } from "../options.ts";
import type { Fields } from "../table/records.ts";

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);

/**
 * A record's values as text, under keys that are joined with dots. Of a list of objects it gives the first, as in
 * `attempts.0.start`, and any other that the options name by its place or as `last`.
 */
export function fieldsOf(record: object, options: TraceOptions = {}): Fields {
  const fields: [string, string][] = [];

  function spread(key: string, value: unknown, isInList: boolean): void {
    if (isObject(value) && !isSlurmNumber(value)) {
      for (const inner of Object.keys(value)) spread(`${key}.${inner}`, value[inner], isInList);
    } else if (Array.isArray(value) && isObject(value[0])) {
      if ("type" in value[0] && "count" in value[0]) fields.push([key, value.map(slurmResource).join()]);
      for (const place of new Set([...(isInList ? [] : ["0"]), ...placesNamed(key, options)])) {
        const item = value.at(place === "last" ? -1 : Number(place));
        if (item !== undefined) spread(`${key}.${place}`, item, true);
      }
    } else fields.push([key, textOf(value, options)]);
  }

  for (const key of Object.keys(record)) spread(key, record[key as keyof object], false);
  return fields;
}

export function textOf(value: unknown, options: TraceOptions): string {
  if (typeof value === "string") return value;
  if (typeof value === "number")
    return options.decimal === "comma" ? String(value).replace(".", ",") : String(value);
  if (value instanceof Date) return value.toJSON() ?? "";
  if (isObject(value)) return isSlurmNumber(value) ? slurmNumber(value, options) : "{…}";
  if (!Array.isArray(value)) return String(value ?? "");
  const text = (item: unknown): string => textOf(item, options);
  // A pair within a list of machines is a range, as a log writes it.
  return value.map((item) => (Array.isArray(item) ? item.map(text).join("-") : text(item))).join(" ");
}

/** Slurm wraps a number that may be missing or unlimited. */
function isSlurmNumber(value: Record<string, unknown>): boolean {
  return "number" in value && "set" in value && "infinite" in value;
}

/** One of Slurm's trackable resources, as sacct writes it in text: `cpu=4` or `gres/gpu=2`. */
function slurmResource(resource: Record<string, unknown> | null): string {
  const [type, name, count] = ["type", "name", "count"].map((key) => textOf(resource?.[key], {}));
  return `${type}${name && `/${name}`}=${count}`;
}

function slurmNumber({ set, infinite, number }: Record<string, unknown>, options: TraceOptions): string {
  return set && !infinite ? textOf(number, options) : "";
}

function placesNamed(key: string, { columns, where }: TraceOptions): string[] {
  const named = [...Object.values(columns ?? {}), ...Object.keys(where ?? {})].map(String);
  return named.flatMap((text) =>
    text
      .split(`${key}.`)
      .slice(1)
      .flatMap((rest) => /^(\d+|last)(?=\.)/.exec(rest)?.[0] ?? []),
  );
}
