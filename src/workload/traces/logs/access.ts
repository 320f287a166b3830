import { InputError } from "../../../base/errors.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { type AccessLogFormat, accessLogFormatOf, firstLines, W3C_FIELDS } from "./access-formats.ts";
import { type FieldMap, type LineParser, readLines, unexpectedLine } from "./lines.ts";
import { type RequestTimeField, requestTimeIn } from "./request-time.ts";

const SAMPLED_LINES = 100;
/** A quoted value, a bracketed one or a word, perhaps after a key. */
const EXTRA = /(?:([A-Za-z][\w.-]{0,40})[=:](?![/:]))?(?:"((?:[^"\\]|\\.)*)"|\[([^\]]*)\]|(\S+))/g;
const MOST_EXTRAS = 100;
/** Servers refuse far shorter requests, and the patterns would run out of stack on much longer ones. */
const LONGEST_LINE = 2 ** 18;

/** A web server's or a load balancer's log, with a job for each request. */
export function readAccessLog(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  if (W3C_FIELDS.test(input.head)) return readW3c(input);
  const format = accessLogFormatOf(input.head);
  if (!format)
    throw new InputError("No line here is a request in a layout that Flowshed knows.", "Leave out --format.");

  const sample = firstLines(input.head, SAMPLED_LINES).flatMap((line) => fieldsIn(line, format) ?? []);
  const { title, logs, unit } = format;
  const timing = logs ? { size: "duration", unit, logs } : requestTimeIn(sample, builder);
  if (!sample.some((fields) => /:\d\d[.,]\d/.test(fields.get("time")!))) noticeWholeSeconds(builder);
  return readRequests(input, title, timing, (line) => {
    const fields = fieldsIn(line, format);
    if (!fields?.has(timing.size)) throw unexpectedLine(line, "a request with a time, as the others are");
    // A request that reached no server has -1.
    return fields.get(timing.size) === "-1" ? "never-ran" : fields;
  });
}

function fieldsIn(line: string, format: AccessLogFormat): FieldMap | undefined {
  const groups = line.length > LONGEST_LINE ? undefined : format.line.exec(line)?.groups;
  if (!groups) return undefined;
  const { rest = "", ...named } = groups;
  const fields: FieldMap = new Map(Object.entries(named).map(([name, value]) => [name, value ?? ""]));
  let place = 0;
  for (const [, key, inQuotes, inBrackets, word] of rest.matchAll(EXTRA)) {
    if (++place > MOST_EXTRAS) break;
    const name = key ?? `field${place}`;
    if (!fields.has(name)) fields.set(name, inQuotes ?? inBrackets ?? word!);
  }
  return fields;
}

/** A server that restarts may log other fields from then on, so the header is followed wherever it comes. */
function readW3c(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  let names = W3C_FIELDS.exec(input.head)![1]!.trim().split(/\s+/);
  if (!names.includes("time-taken"))
    throw new InputError(
      "This access log has no request times.",
      "Add time-taken to the fields that the server logs.",
    );
  noticeWholeSeconds(builder);
  // The standard says seconds, but IIS and others count whole milliseconds.
  const isFractional = (line: string): boolean =>
    line.split(/\s+/)[names.indexOf("time-taken")]?.includes(".") === true;
  const unit = firstLines(input.head, SAMPLED_LINES).some(isFractional) ? "s" : "ms";
  return readRequests(input, "a W3C access log", { size: "time-taken", unit, logs: "end" }, (line) => {
    if (line.startsWith("#")) {
      names = W3C_FIELDS.exec(line)?.[1]?.split(/\s+/) ?? names;
      return undefined;
    }
    const cells = line.match(line.includes("\t") ? /[^\t]+/g : /"[^"]*"|\S+/g)!;
    if (cells.length !== names.length) throw unexpectedLine(line, "a request with the header's fields");
    const fields: FieldMap = new Map(names.map((name, i) => [name, cells[i]!]));
    fields.set("time", `${fields.get("date")} ${fields.get("time")}`).delete("date");
    return fields;
  });
}

function readRequests(
  input: TextTrace,
  title: string,
  { size, unit, logs }: RequestTimeField,
  parse: LineParser,
): Promise<TraceMetadata> {
  const dialect = { title, names: { [logs]: "time", size, user: "user cs-username" }, units: { size: unit } };
  return readLines(input, { format: "access", dialect }, parse);
}

function noticeWholeSeconds(builder: TraceBuilder): void {
  builder.notice(
    "The log's clock counts whole seconds, so the requests of a second arrive bunched, and wait longer than they did.",
  );
}
