import type { RunEvent } from "../../machines/events.ts";
import { Encoder } from "./codec/encoder.ts";
import { checksumOf, footerLine, type Hasher } from "./format.ts";

/** Turns events into the bytes of a log. The footer follows `run.ended` by itself. */
export class LogWriter {
  private readonly encoder = new Encoder();
  private last: RunEvent | undefined = undefined;

  constructor(private readonly hasher: Hasher) {}

  add(event: RunEvent): void {
    this.encoder.add(event);
    this.last = event;
  }

  /** The bytes since the last call: always whole lines. */
  take(): Uint8Array[] {
    const bytes = this.encoder.take();
    if (bytes.length === 0) return [];
    this.hasher.update(bytes);
    if (this.last?.type !== "run.ended") return [bytes];
    const footer = footerLine({ events: this.last.seq, checksum: checksumOf(this.hasher) });
    return [bytes, new TextEncoder().encode(`${footer}\n`)];
  }
}
