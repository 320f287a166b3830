import { markedEncoding } from "../io/encoding.ts";
import { type ByteSource, peek } from "../io/source.ts";
import { textChunks } from "../io/text.ts";

/** A log is UTF-8, but PowerShell's `>` and some editors save it as UTF-16. */
export async function asUtf8(unread: ByteSource): Promise<ByteSource> {
  const [head, source] = await peek(unread, 512);
  if ((markedEncoding(head) ?? "utf-8") === "utf-8") return source;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const encoder = new TextEncoder();
    for await (const text of textChunks(source)) yield encoder.encode(text);
  }
  return { name: source.name, chunks: chunks() };
}
