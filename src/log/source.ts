import { markedEncoding } from "../io/encoding.ts";
import { type ByteSource, peek } from "../io/source.ts";
import { textChunks } from "../io/text.ts";
import { DamagedLog } from "./damage.ts";
import { LOG_FORMAT } from "./format.ts";

const HEAD_BYTES = 2 ** 14;

/** Converts a log back to UTF-8 lines if PowerShell's `>` or an editor saved it as UTF-16, or with CR line ends. */
export function logSource(unread: ByteSource): ByteSource {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const [head, source] = await peek(unread, HEAD_BYTES);
    const opening = new TextDecoder().decode(head.subarray(0, HEAD_BYTES));
    const isResaved = (markedEncoding(head) ?? "utf-8") !== "utf-8" || opening.includes("}\r{");
    // The reader judges by the first line alone, and would say that a log with a stray first line is not a log.
    const lacksHeader =
      !opening.split("\n", 1)[0]!.includes(LOG_FORMAT) && /^\{"seq":1,"time":/m.test(opening);
    for await (const chunk of isResaved ? textChunks(source) : source.chunks) {
      if (lacksHeader)
        throw new DamagedLog("The log's first line is not its header.", { file: source.name, line: 1 });
      yield typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
    }
  }
  return { name: unread.name, chunks: chunks() };
}
