import { InputError } from "../../../base/errors.ts";
import type { TextInput } from "../input.ts";
import type { Reading, Understanding } from "../reading.ts";
import { type AccessLayout, accessLayoutOf, firstLines, W3C_FIELDS } from "./access-layouts.ts";
import { type Fields, type LineParser, readLines, strayLine } from "./lines.ts";
import { requestTimeIn, type Timing } from "./request-time.ts";

const SAMPLED_LINES = 100;
/** A quoted value, a bracketed one or a word, perhaps after a key. */
const EXTRA = /(?:([A-Za-z][\w.-]{0,40})[=:](?![/:]))?(?:"((?:[^"\\]|\\.)*)"|\[([^\]]*)\]|(\S+))/g;
const MOST_EXTRAS = 100;
/** Servers refuse far shorter requests, and the patterns would run out of stack on much longer ones. */
const LONGEST_LINE = 2 ** 18;

/** A web server's or a load balancer's log, with a job for each request. */
export function readAccessLog(input: TextInput, reading: Reading): Promise<Understanding> {
  if (W3C_FIELDS.test(input.head)) return readW3c(input, reading);
  const layout = accessLayoutOf(input.head);
  if (!layout)
    throw new InputError("No line here is a request in a layout that Flowshed knows.", "Leave out --format.");

  const sample = firstLines(input.head, SAMPLED_LINES).flatMap((line) => fieldsIn(line, layout) ?? []);
  const { title, logs, unit } = layout;
  const timing = logs ? { size: "duration", unit, logs } : requestTimeIn(sample, reading);
  if (!sample.some((fields) => /:\d\d[.,]\d/.test(fields.get("time")!))) noticeWholeSeconds(reading);
  return readRequests(input, title, timing, reading, (line) => {
    const fields = fieldsIn(line, layout);
    if (!fields?.has(timing.size)) throw strayLine(line, "a request with a time, as the others are");
    // A request that reached no server has -1.
    return fields.get(timing.size) === "-1" ? "never-ran" : fields;
  });
}

function fieldsIn(line: string, layout: AccessLayout): Fields | undefined {
  const groups = line.length > LONGEST_LINE ? undefined : layout.line.exec(line)?.groups;
  if (!groups) return undefined;
  const { rest = "", ...named } = groups;
  const fields: Fields = new Map(Object.entries(named).map(([name, value]) => [name, value ?? ""]));
  let place = 0;
  for (const [, key, inQuotes, inBrackets, word] of rest.matchAll(EXTRA)) {
    if (++place > MOST_EXTRAS) break;
    const name = key ?? `field${place}`;
    if (!fields.has(name)) fields.set(name, inQuotes ?? inBrackets ?? word!);
  }
  return fields;
}

/** A server that restarts may log other fields from then on, so the header is followed wherever it comes. */
function readW3c(input: TextInput, reading: Reading): Promise<Understanding> {
  let names = W3C_FIELDS.exec(input.head)![1]!.trim().split(/\s+/);
  if (!names.includes("time-taken"))
    throw new InputError(
      "This access log has no request times.",
      "Add time-taken to the fields that the server logs.",
    );
  noticeWholeSeconds(reading);
  // The standard says seconds, but IIS and others count whole milliseconds.
  const isFractional = (line: string): boolean =>
    line.split(/\s+/)[names.indexOf("time-taken")]?.includes(".") === true;
  const unit = firstLines(input.head, SAMPLED_LINES).some(isFractional) ? "s" : "ms";
  return readRequests(
    input,
    "a W3C access log",
    { size: "time-taken", unit, logs: "end" },
    reading,
    (line) => {
      if (line.startsWith("#")) {
        names = W3C_FIELDS.exec(line)?.[1]?.split(/\s+/) ?? names;
        return undefined;
      }
      const cells = line.match(line.includes("\t") ? /[^\t]+/g : /"[^"]*"|\S+/g)!;
      if (cells.length !== names.length) throw strayLine(line, "a request with the header's fields");
      const fields: Fields = new Map(names.map((name, i) => [name, cells[i]!]));
      fields.set("time", `${fields.get("date")} ${fields.get("time")}`).delete("date");
      return fields;
    },
  );
}

function readRequests(
  input: TextInput,
  title: string,
  { size, unit, logs }: Timing,
  reading: Reading,
  parse: LineParser,
): Promise<Understanding> {
  const dialect = { title, names: { [logs]: "time", size, user: "user cs-username" }, units: { size: unit } };
  return readLines(input, { format: "access", dialect }, reading, parse);
}

function noticeWholeSeconds(reading: Reading): void {
  reading.notice(
    "The log's clock counts whole seconds, so the requests of a second arrive bunched, and wait longer than they did.",
  );
}
