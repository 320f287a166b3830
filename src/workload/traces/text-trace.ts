import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { ByteSource } from "../../io/source.ts";
import { openText, type TextInput } from "./input.ts";
import type { Reading } from "./reading.ts";
import type { Layout } from "./table/layout.ts";

/** A trace's text, as the formats see it when they claim and read it. */
export interface TextTrace extends TextInput {
  readonly reading: Reading;
  /** Its header and separator, if it is taken for a table. */
  layout(): Promise<Layout>;
}

export async function openTextTrace(source: ByteSource, reading: Reading): Promise<TextTrace> {
  const input = await openText(source, {
    encoding: reading.options.encoding,
    onGuess: (encoding) =>
      reading.notice(
        `The text is not UTF-8 and was read as ${encoding}. If names look wrong, use --encoding.`,
      ),
  });
  if (!input.isMarked) reading.heed("encoding");
  let layout: Layout | undefined;
  return {
    ...input,
    chunks: whileRecordsCome(input.chunks, reading),
    reading,
    async layout(): Promise<Layout> {
      layout ??= (await import("./table/layout.ts")).findLayout(input.head, reading);
      return layout;
    },
  };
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
