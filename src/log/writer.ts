import type { RunEvent } from "../../machines/events.ts";
import { Encoder } from "./codec/encoder.ts";
import { TokenBuffer, type TokenizedLines } from "./codec/token-buffer.ts";
import { checksumOf, footerLine, type Hasher } from "./format.ts";

/** Encodes the lines of a log in order, keeps their checksum, and adds the footer after `run.ended`. */
export class ChecksumEncoder {
  constructor(
    private readonly hasher: Hasher,
    private readonly encoder: Encoder = new Encoder(),
  ) {}

  encode(lines: TokenizedLines): Uint8Array[] {
    if (lines.entries === 0) return [];
    const bytes = this.encoder.encode(lines);
    this.hasher.update(bytes);
    if (lines.lastSeq === undefined) return [bytes];
    const footer = footerLine({ events: lines.lastSeq, checksum: checksumOf(this.hasher) });
    return [bytes, new TextEncoder().encode(`${footer}\n`)];
  }
}

/** Turns events into the bytes of a log. */
export class LogWriter {
  private readonly buffer = new TokenBuffer();
  private readonly encoder: ChecksumEncoder;

  constructor(hasher: Hasher) {
    this.encoder = new ChecksumEncoder(hasher);
  }

  add(event: RunEvent): void {
    this.buffer.add(event);
  }

  /** Returns the whole lines that have been added since the last call. */
  take(): Uint8Array[] {
    const chunks = this.encoder.encode(this.buffer).map((bytes) => bytes.slice());
    this.buffer.clear();
    return chunks;
  }

  /** Returns all the lines that are left. */
  close(): Uint8Array[] {
    return this.take();
  }
}
