import type { TimeUnit } from "../../../../machines/setup.ts";
import { formatDate, parseDate } from "../../../base/dates.ts";
import { InputError } from "../../../base/errors.ts";
import { unitFor } from "../option-values.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import { firstLines, W3C_FIELDS } from "./access-formats.ts";
import { type FieldMap, readLines, unexpectedLine } from "./lines.ts";

const SAMPLED_LINES = 100;
const DAY = 86_400;

/** The standard counts `time-taken` in seconds. These programs write whole numbers in another unit. */
const WHOLE_UNITS: readonly [software: RegExp, unit: TimeUnit][] = [
  [/^#Software:.*(Microsoft|IIS)/im, "ms"],
  [/^#Software:.*Oracle.*Web[ -]Cache/im, "us"],
];

/** A log in the W3C's extended format. A server that restarts may log other fields, so every header is followed. */
export function readW3c(input: TextTrace): Promise<TraceMetadata> {
  let names = namesIn(input.head)!;
  // IIS's Advanced Logging module has its own name for the request time.
  const size = names.find((name) => /^(time-taken|TimeTakenMS)$/i.test(name));
  if (!size) {
    throw new InputError(
      "This access log has no request times.",
      "Add time-taken to the fields that the server logs.",
    );
  }
  const unit = /ms$/i.test(size) ? "ms" : unitOf(input, names.indexOf(size));
  const dialect = {
    title: "a W3C access log",
    names: { end: "time", size, user: "cs-username", server: "s-computername s-ip" },
    units: { size: unit },
    isRequestLog: true,
  };
  const dateOf = dayKeeper(input.head);
  return readLines(input, { format: "access", dialect }, (line) => {
    if (line.startsWith("#")) {
      names = namesIn(line) ?? names;
      return undefined;
    }
    const cells = cellsOf(line);
    if (cells.length !== names.length) throw unexpectedLine(line, "a request with the header's fields");
    const fields: FieldMap = new Map(names.map((name, i) => [name, cells[i]!.replace(/^"(.*)"$/, "$1")]));
    const time = fields.get("time") ?? fields.get("time-local") ?? "";
    const date = fields.get("date") ?? fields.get("date-local") ?? dateOf(time);
    for (const name of ["date", "date-local", "time-local"]) fields.delete(name);
    return fields.set("time", `${date} ${time}`);
  });
}

const namesIn = (text: string): string[] | undefined =>
  W3C_FIELDS.exec(`${text}\n`)?.[1]
    ?.replace(/\b(date|time)\b/gi, (name) => name.toLowerCase())
    .trim()
    .split(/\s+/);

const cellsOf = (line: string): string[] =>
  line.match(line.includes("\t") ? /[^\t]+/g : /(?:"[^"]*")+|\S+/g)!;

function unitOf({ head, builder }: TextTrace, column: number): TimeUnit {
  if (firstLines(head, SAMPLED_LINES).some((line) => cellsOf(line)[column]?.includes("."))) return "s";
  const known = WHOLE_UNITS.find(([software]) => software.test(head))?.[1];
  if (!known && !unitFor("size", builder.options.units))
    builder.notice(
      "time-taken is in whole numbers, and was read as milliseconds. --units size=s sets another unit.",
    );
  return known ?? "ms";
}

/** For a log with only times of day: the date in its opening, which moves on whenever the times pass midnight. */
function dayKeeper(head: string): (time: string) => string {
  const stated = parseDate(/^#(?:Start-)?Date: *(\S+)/m.exec(head)?.[1] ?? "", "dmy");
  let last: number | undefined;
  return (time) => {
    if (Number.isNaN(stated))
      throw new InputError(
        "This access log has times, but no dates.",
        "Add a first line such as #Date: 2026-03-02.",
      );
    const hour = 3600 * (Number.parseInt(time, 10) % 24 || 0);
    // Lines may be a little out of order, so each takes the day that puts it nearest to the line before.
    last = hour + (last === undefined ? stated : DAY * Math.round((last - hour) / DAY));
    return formatDate(last).slice(0, 10);
  };
}
