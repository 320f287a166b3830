import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { ByteSource } from "../../io/source.ts";
import { TRACE_FLAGS } from "./flags.ts";
import { openText, type TextInput } from "./input.ts";
import type { TraceOptions } from "./options.ts";
import { type FileTrace, Reading, type Understanding } from "./reading.ts";
import { withoutRemarks } from "./remarks.ts";
import type { Format } from "./vocabulary.ts";

export type { FileTrace };

const TABLE_OPTIONS = ["columns", "header", "units", "dateOrder", "decimal", "delimiter"] as const;
/** The options that a format has no use for. */
const NEEDLESS: Partial<Record<Format, readonly (keyof TraceOptions)[]>> = {
  swf: TABLE_OPTIONS,
  batsim: [...TABLE_OPTIONS, "weights", "partitions", "groups"],
};

/** Reads a trace in any format that Flowshed knows, which it tells from the content. */
export async function readTrace(source: ByteSource, options: TraceOptions = {}): Promise<FileTrace> {
  const reading = new Reading(source.name, options);
  let input: TextInput | undefined;
  try {
    input = await openText(source, {
      encoding: options.encoding,
      onGuess: (encoding) =>
        reading.notice(
          `The text is not UTF-8 and was read as ${encoding}. If names look wrong, use --encoding.`,
        ),
    });
    const understood = await read({ ...input, chunks: whileRecordsCome(input.chunks, reading) }, reading);
    for (const { key, flag } of TRACE_FLAGS) {
      const isNeedless = options[key] !== undefined && NEEDLESS[understood.format]?.includes(key);
      if (isNeedless) reading.notice(`${flag} has no effect on the ${understood.format} format.`);
    }
    return reading.finish(understood);
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: source.name }) : error;
  } finally {
    await input?.close();
  }
}

async function read(input: TextInput, reading: Reading): Promise<Understanding> {
  const format = reading.options.format ?? formatOf(input.head, reading);
  if (format === "swf") return (await import("./swf.ts")).readSwf(input, reading);
  if (format === "batsim") return (await import("./json/batsim.ts")).readBatsim(input, reading);
  if (format === "json" || format === "jsonl")
    return (await import("./json/records.ts")).readJsonTable(input, reading);

  const [{ findLayout }, { isSacct }, { readDelimited }] = await Promise.all([
    import("./table/layout.ts"),
    import("./sacct/header.ts"),
    import("./table/delimited.ts"),
  ]);
  const layout = findLayout(input.head, reading);
  const isSlurm = format === undefined ? isSacct(layout, reading) : format === "sacct";
  if (isSlurm) return (await import("./sacct/read.ts")).readSacct(input, layout, reading);
  return readDelimited(input, layout, reading);
}

/** Undefined for a text table, whose header tells sacct from the rest. */
function formatOf(head: string, { file, options }: Reading): Format | undefined {
  const body = withoutRemarks(head);
  if (/^(\{|\[\s*([{[\]]|$))/.test(body)) {
    const has = (key: string): boolean => new RegExp(`"${key}"\\s*:`).test(head);
    const isBatsim = has("nb_res") || has("profiles") || (has("jobs") && has("subtime") && has("profile"));
    return isBatsim && body.startsWith("{") ? "batsim" : "json";
  }
  if (options.header ?? options.columns) return undefined;
  const fields = /^[ \t]*([^\s;#`].*)/m.exec(head)?.[1]?.trim().split(/\s+/, 18) ?? [];
  const numbers = fields.filter((field) => field.length < 40 && /^-?\d[\d.e+]*$/i.test(field)).length;
  const isLabelled =
    /\.swf(\.gz)?$/i.test(file) || /^; *(Version|Computer|Max\w+|UnixStartTime) *:/im.test(head);
  return numbers >= 11 || (isLabelled && (numbers >= 2 || (fields.length === 0 && head.includes(";"))))
    ? "swf"
    : undefined;
}

/** Stops at a long stretch that holds no record, which is what a gzip bomb usually is. */
async function* whileRecordsCome(chunks: AsyncIterable<string>, reading: Reading): AsyncGenerator<string> {
  let idle = 0;
  for await (const chunk of chunks) {
    const before = reading.progress;
    yield chunk;
    idle = reading.progress === before ? idle + chunk.length : 0;
    if (idle > LIMITS.bytesWithoutRecord) {
      const problem = `More than ${LIMITS.bytesWithoutRecord / 2 ** 20} MiB go by without a record, which is the limit.`;
      throw new InputError(problem, "Check that this is a trace, and remove the blank lines or comments.");
    }
  }
}
