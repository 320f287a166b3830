declare module "unbzip2-stream/lib/bit_iterator.js" {
  export interface Bits {
    readonly bytesRead: number;
  }
  /** A read past the last bytes throws. */
  export default function bitIterator(next: () => Uint8Array | undefined): Bits;
}

declare module "unbzip2-stream/lib/bzip2.js" {
  import type { Bits } from "unbzip2-stream/lib/bit_iterator.js";

  const bzip2: {
    /** Returns the size of a block, in hundreds of thousands of bytes. */
    header(bits: Bits): number;
    /** Unpacks a block. Returns the stream's checksum so far, or null at its end. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      workspace: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
