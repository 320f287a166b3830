import { InputError } from "../../base/errors.ts";

/** A kind of file that people have, and that cannot be read as jobs. */
interface Foreign {
  readonly what: string;
  readonly remedy: string;
  /** All of them match its opening text. */
  readonly signs: readonly RegExp[];
}

/** As a key in JSON, or as a column in a header. */
const named = (name: string): RegExp =>
  new RegExp(`"(${name})"\\s*:|^.{0,2000}(?<!\\w)(${name})"?([,;\\t\\n]|$)`, "i");

const LSF = {
  what: "LSF's accounting",
  remedy: "Make a table of each job's submit_time, start_time, end_time and processors, and load that.",
};
const GOOGLE = {
  what: "an event table from Google's cluster trace",
  remedy:
    "Its rows are changes of state, not jobs. Join each task's SUBMIT, SCHEDULE and FINISH into a row of release, start and end.",
};
const SPANS = {
  what: "a file of trace spans",
  remedy:
    "Spans nest, so their times would count the same work twice. Export the root spans as a table of release and duration.",
};

const FOREIGN: readonly Foreign[] = [
  { ...LSF, signs: [/^"(JOB|EVENT)_[A-Z_]+" "\d[\d.]*" \d+ /m] },
  { ...LSF, signs: [/^Accounting information about jobs that are/m] },
  // The 2011 tables have no header: a time, a flag, some ids, the type of event and a user's name hashed in base 64.
  { ...GOOGLE, signs: [/^\d+,\d?,\d+,(\d+,\d*,)?\d,[\w+/]{43}=,/] },
  { ...GOOGLE, signs: [named("event[ _]?type"), named("scheduling[ _]?class")] },
  {
    ...GOOGLE,
    signs: [named("collection_id"), named("scheduling_class|collection_type"), named("\\w*type")],
  },
  { ...SPANS, signs: [named("resource_?spans|scope_?spans|traceEvents")] },
  { ...SPANS, signs: [named("trace[_.]?id"), named("spans|localEndpoint|parent[_.]?(span[_.]?)?id")] },
];

/** Throws for a file that would otherwise be misread, or be refused in words that do not help. */
export function refuseForeign(head: string): void {
  const foreign = FOREIGN.find(({ signs }) => signs.every((sign) => sign.test(head)));
  if (foreign)
    throw new InputError(
      `This is ${foreign.what}, which Flowshed does not read.`,
      `${foreign.remedy}\nIf it is such a table already, name its columns with --columns.`,
    );
}
