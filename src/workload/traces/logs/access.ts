import { InputError } from "../../../base/errors.ts";
import { fieldsOf } from "../json/fields.ts";
import { endOfValue, parseJson } from "../json/values.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import {
  type AccessLogFormat,
  accessLogFormatOf,
  firstLines,
  W3C_FIELDS,
  withoutColours,
} from "./access-formats.ts";
import { addFields, requestTimeIn, serverFieldIn } from "./added-fields.ts";
import { type FieldMap, readLines, unexpectedLine } from "./lines.ts";
import { readW3c } from "./w3c.ts";

const SAMPLED_LINES = 100;
/** Servers refuse far shorter requests, and the patterns would run out of stack on much longer ones. */
const LONGEST_LINE = 2 ** 18;
/** The groups of a pattern that hold several fields. */
const STRETCHES = new Set(["lead", "early", "middle", "rest", "json"]);

/** A web server's or a load balancer's log, with a job for each request. */
export function readAccessLog(input: TextTrace): Promise<TraceMetadata> {
  if (W3C_FIELDS.test(input.head)) return readW3c(input);
  const format = accessLogFormatOf(input.head);
  if (!format)
    throw new InputError("No line here is a request in a layout that Flowshed knows.", "Leave out --format.");

  const sample = (): FieldMap[] =>
    firstLines(input.head, SAMPLED_LINES).flatMap((line) => fieldsIn(line, format) ?? []);
  const { size, unit, logs } = format.logs
    ? { size: "duration", unit: format.unit, logs: format.logs }
    : requestTimeIn(sample(), input.builder);
  const server = format.logs ? "upstream" : serverFieldIn(sample());
  const dialect = {
    title: format.title,
    names: { [logs]: "time", size, user: "user user_id", wait: "Tw", server, transit: "transit" },
    units: { size: unit, wait: unit },
    isRequestLog: true,
  };
  return readLines(input, { format: "access", dialect }, (coloured) => {
    const line = withoutColours(coloured);
    const fields = fieldsIn(line, format);
    if (!fields && format.others?.test(line)) return "not-a-job";
    if (!fields?.has(size)) throw unexpectedLine(line, "a request with a time, as the others are");
    // A request that reached no server has -1.
    return format.complete?.(fields) ?? (fields.get(size) === "-1" ? "never-ran" : fields);
  });
}

function fieldsIn(line: string, format: AccessLogFormat): FieldMap | undefined {
  const groups = line.length > LONGEST_LINE ? undefined : format.line.exec(line)?.groups;
  if (!groups) return undefined;
  const { lead, early = "", middle = "", rest, json } = groups;
  const fields: FieldMap = new Map();
  for (const name in groups) if (!STRETCHES.has(name)) fields.set(name, groups[name] ?? "");
  if (rest) addFields(fields, rest, "field");
  // A system log puts its own date first, whose numbers are no fields of the request.
  const earlier = `${lead && !/\d:\d\d:\d\d/.test(lead) ? lead : ""}${early}${middle}`;
  if (earlier) addFields(fields, earlier, "before");
  if (json) {
    // This refuses deep nesting before the parser meets it.
    endOfValue(json, 0);
    for (const [name, value] of fieldsOf(parseJson(json) as object))
      if (!fields.has(name)) fields.set(name, value);
  }
  return fields;
}
