import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { ByteSource } from "../../io/source.ts";
import { openText, type TextInput } from "./input.ts";
import type { TableStructure } from "./table/structure.ts";
import type { TraceBuilder } from "./trace-builder.ts";
import type { TraceMetadata } from "./types.ts";

/** A trace's text, as each format gets it to recognise and to read. */
export interface TextTrace extends TextInput {
  readonly builder: TraceBuilder;
  /** Finds the header and the delimiter, on the assumption that the text is a table. */
  structure(): Promise<TableStructure>;
}

/** Reads text in whichever format it is. */
export type TextReader = (source: ByteSource, builder: TraceBuilder) => Promise<TraceMetadata>;

export async function openTextTrace(source: ByteSource, builder: TraceBuilder): Promise<TextTrace> {
  const input = await openText(source, {
    encoding: builder.options.encoding,
    onGuess: (encoding) =>
      builder.notice(
        `The text is not UTF-8 and was read as ${encoding}. If names look wrong, use --encoding.`,
      ),
  });
  if (!input.showsEncoding) builder.useOption("encoding");
  let structure: TableStructure | undefined;
  return {
    ...input,
    chunks: whileRecordsCome(input.chunks, builder),
    builder,
    async structure(): Promise<TableStructure> {
      structure ??= (await import("./table/structure.ts")).findStructure(input.head, builder);
      return structure;
    },
  };
}

/** Stops at a long stretch that holds no record, which is what a gzip bomb usually is. */
async function* whileRecordsCome(
  chunks: AsyncIterable<string>,
  builder: TraceBuilder,
): AsyncGenerator<string> {
  let idle = 0;
  for await (const chunk of chunks) {
    const before = builder.progress;
    yield chunk;
    idle = builder.progress === before ? idle + chunk.length : 0;
    if (idle > LIMITS.bytesWithoutRecord) {
      const problem = `More than ${LIMITS.bytesWithoutRecord / 2 ** 20} MiB go by without a record, which is the limit.`;
      throw new InputError(problem, "Check that this is a trace, and remove the blank lines or comments.");
    }
  }
}
