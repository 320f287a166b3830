import xz from "xz-decompress";
import { InputError } from "../../base/errors.ts";

const MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];
const [CHECK_AT, SHA_256] = [7, 10];
const [Y, Z] = [0x59, 0x5a];

// The library lets one stream run at a time, so `diff`, which reads two side by side, would wait for ever.
Object.assign(xz.XzReadableStream, { _contextMutex: { acquire(): void {}, release(): void {} } });

export async function* unxz(packed: Uint8Array): AsyncGenerator<Uint8Array> {
  for (const stream of streamsOf(packed)) {
    if (stream[CHECK_AT] === SHA_256)
      throw new InputError(
        "This xz file has a SHA-256 checksum, which Flowshed cannot check.",
        "Unpack it with unxz.",
      );
    const input = new ReadableStream<Uint8Array>({
      start(controller): void {
        controller.enqueue(stream);
        controller.close();
      },
    });
    const reader = new xz.XzReadableStream(input).getReader();
    let next = await reader.read();
    try {
      for (; !next.done; next = await reader.read()) yield next.value;
    } finally {
      if (!next.done) await reader.cancel();
    }
  }
}

/** The library stops after one stream, and files joined end to end hold several. Each ends in YZ, and may be padded. */
function* streamsOf(packed: Uint8Array): Generator<Uint8Array> {
  function closesAt(place: number): boolean {
    const last = packed.subarray(0, place).findLastIndex((byte) => byte !== 0);
    return packed[last] === Z && packed[last - 1] === Y;
  }
  let start = 0;
  for (let place = 4; place < packed.length; place += 4) {
    if (
      packed[place] !== MAGIC[0] ||
      !MAGIC.every((byte, i) => packed[place + i] === byte) ||
      !closesAt(place)
    )
      continue;
    yield packed.subarray(start, place);
    start = place;
  }
  if (!closesAt(packed.length)) throw new Error("The last stream has no footer.");
  yield packed.subarray(start);
}
