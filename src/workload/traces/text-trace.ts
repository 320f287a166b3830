import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { markedEncoding } from "../../io/encoding.ts";
import { type ByteSource, peek } from "../../io/source.ts";
import { textChunks } from "../../io/text.ts";
import { checkedText } from "./input.ts";
import type { TableStructure } from "./table/structure.ts";
import type { TraceBuilder } from "./trace-builder.ts";
import type { TraceMetadata } from "./types.ts";

const HEAD_CHARACTERS = 2 ** 17;

/** A trace's text, as each format gets it to recognise and to read. */
export interface TextTrace {
  /** The opening text, from which the format is recognised. */
  readonly head: string;
  /** The whole text, head included. */
  readonly chunks: AsyncIterable<string>;
  /** Closes the file, however much of it was read. */
  close(): Promise<unknown>;
  readonly builder: TraceBuilder;
  /** Finds the header and the delimiter, on the assumption that the text is a table. */
  structure(): Promise<TableStructure>;
}

/** Reads text in whichever format it is. */
export type TextReader = (source: ByteSource, builder: TraceBuilder) => Promise<TraceMetadata>;

export async function openTextTrace(source: ByteSource, builder: TraceBuilder): Promise<TextTrace> {
  const { encoding } = builder.options;
  const onGuess = (guess: string): void =>
    builder.notice(`The text is not UTF-8 and was read as ${guess}. If names look wrong, use --encoding.`);
  const [opening, whole] = await peek(source, 512);
  const bytes = { name: whole.name, chunks: checkedText(whole.chunks, opening, encoding) };
  const rest = textChunks(bytes, { encoding, onGuess });
  // Where the bytes show their own encoding, as with a byte-order mark, the option is ignored.
  if (markedEncoding(opening) === undefined) builder.useOption("encoding");

  let head = "";
  while (head.length < HEAD_CHARACTERS) {
    const next = await rest.next();
    if (next.done) break;
    head += next.value;
  }
  async function* chunks(): AsyncGenerator<string> {
    yield head;
    yield* rest;
  }
  let structure: TableStructure | undefined;
  return {
    head,
    chunks: whileRecordsCome(chunks(), builder),
    builder,
    close: () => rest.return(undefined),
    async structure(): Promise<TableStructure> {
      structure ??= (await import("./table/structure.ts")).findStructure(head, builder);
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
