import type { RunEvent } from "../../machines/events.ts";
import { checksumOf, footerLine, type Hasher, lineOf } from "./format.ts";

const encoder = new TextEncoder();

/** Turns events into the bytes of a log. The footer follows `run.ended` by itself. */
export class LogWriter {
  private pending = "";
  private last: RunEvent | undefined = undefined;

  constructor(private readonly hasher: Hasher) {}

  add(event: RunEvent): void {
    this.pending += `${lineOf(event)}\n`;
    this.last = event;
  }

  /** The bytes since the last call: always whole lines. */
  take(): Uint8Array[] {
    if (this.pending === "") return [];
    const bytes = encoder.encode(this.pending);
    this.pending = "";
    this.hasher.update(bytes);
    if (this.last?.type !== "run.ended") return [bytes];
    const footer = footerLine({ events: this.last.seq, checksum: checksumOf(this.hasher) });
    return [bytes, encoder.encode(`${footer}\n`)];
  }
}
