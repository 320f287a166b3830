import type { RunEvent } from "../../machines/events.ts";
import { Encoder } from "./codec/encoder.ts";
import { Notepad, type Notes } from "./codec/notes.ts";
import { takeDown } from "./codec/shorthand.ts";
import { checksumOf, footerLine, type Hasher } from "./format.ts";

/** Turns notes, in order, into the bytes of a log. The footer follows `run.ended` by itself. */
export class Scribe {
  constructor(
    private readonly hasher: Hasher,
    private readonly encoder: Encoder = new Encoder(),
  ) {}

  write(notes: Notes): Uint8Array[] {
    if (notes.entries === 0) return [];
    const bytes = this.encoder.encode(notes);
    this.hasher.update(bytes);
    if (notes.lastSeq === undefined) return [bytes];
    const footer = footerLine({ events: notes.lastSeq, checksum: checksumOf(this.hasher) });
    return [bytes, new TextEncoder().encode(`${footer}\n`)];
  }
}

/** Turns events into the bytes of a log. */
export class LogWriter {
  private readonly pad = new Notepad();
  private readonly scribe: Scribe;

  constructor(hasher: Hasher) {
    this.scribe = new Scribe(hasher);
  }

  add(event: RunEvent): void {
    takeDown(event, this.pad);
  }

  /** The bytes since the last call: always whole lines. */
  take(): Uint8Array[] {
    const chunks = this.scribe.write(this.pad).map((bytes) => bytes.slice());
    this.pad.clear();
    return chunks;
  }

  /** All the lines that are left. */
  close(): Uint8Array[] {
    return this.take();
  }
}
