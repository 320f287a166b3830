import { InputError } from "../../base/errors.ts";

/** A kind of file that users may take for a trace, but whose records are not jobs. */
interface UnsupportedFormat {
  readonly what: string;
  readonly remedy: string;
  /** A file is of this kind if all of these match its opening text. */
  readonly patterns: readonly RegExp[];
  /** A file that matches this has jobs after all, as when it has been made into a table of them. */
  readonly unless?: RegExp;
}

/** Matches the name as a key in JSON, or as a column in a header. */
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
  unless: named("(submit|release|arrival|queue|duration|run_?time)\\w*"),
};
const SPANS = {
  what: "a file of trace spans",
  remedy:
    "Spans nest, so their times would count the same work twice. Export the root spans as a table of release and duration.",
};

const UNSUPPORTED_FORMATS: readonly UnsupportedFormat[] = [
  {
    what: "not a trace but a web page or XML",
    remedy: "If you downloaded it, the link may have led to a page about the file. Fetch the raw file.",
    patterns: [/^\s*<(!doctype html|html|\?xml)\b/i],
  },
  {
    what: "not a trace but Git LFS's pointer to one",
    remedy: "Fetch the file itself with git lfs pull.",
    patterns: [/^version https:\/\/git-lfs\./],
  },
  {
    what: "qstat's text",
    remedy: "Run qstat -x -t -f -F json, or load the files in server_priv/accounting.",
    patterns: [/^Job Id: \S+\n\s+Job_Name = /m],
  },
  {
    what: "HTCondor's ads in their new syntax",
    remedy: "Run condor_history with plain -long, or with -json.",
    patterns: [/^[ \t]*QDate *= *\d+;[ \t]*$/m],
  },
  {
    what: "HAProxy's TCP log",
    remedy:
      "It times connections, which may be idle or carry many requests. Log with mode http and option httplog.",
    // It has three timers where the HTTP log has five.
    patterns: [/:\d+ \[[^\]\s]{1,40}\] \S+ \S+ (-?\d+\/){2}\+?\d+ /],
    unless: /\] \S+ \S+ (-?\d+\/){4}\+?\d+ /,
  },
  { ...LSF, patterns: [/^"(JOB|EVENT)_[A-Z_]+" "\d[\d.]*" \d+ /m] },
  { ...LSF, patterns: [/^Accounting information about jobs that are/m] },
  // The 2011 tables have no header: a time, a flag, some ids, the type of event and a user's name hashed in base 64.
  { ...GOOGLE, patterns: [/^\d+,\d?,\d+,(\d+,\d*,)?\d,[\w+/]{43}=,/] },
  { ...GOOGLE, patterns: [named("event[ _]?type"), named("scheduling[ _]?class")] },
  {
    ...GOOGLE,
    patterns: [named("collection_id"), named("scheduling_class|collection_type"), named("\\w*type")],
  },
  { ...SPANS, patterns: [named("resource_?spans|scope_?spans|traceEvents")] },
  { ...SPANS, patterns: [named("trace[_.]?id"), named("spans|localEndpoint|parent[_.]?(span[_.]?)?id")] },
];

/** Throws for a file that would otherwise be misread, or be refused in words that do not help. */
export function refuseUnsupported(head: string): void {
  const format = UNSUPPORTED_FORMATS.find(
    ({ patterns, unless }) => patterns.every((pattern) => pattern.test(head)) && !unless?.test(head),
  );
  if (format)
    throw new InputError(
      `This is ${format.what}, which Flowshed does not read.`,
      `${format.remedy}\nIf it is such a table already, name its columns with --columns.`,
    );
}
