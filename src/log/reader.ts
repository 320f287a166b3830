import type { RunEvent } from "../../machines/events.ts";
import { InputError } from "../errors.ts";
import type { ByteSource } from "../io/source.ts";
import { LIMITS } from "../limits.ts";
import { formatCount } from "../text/format.ts";
import { DamagedLog } from "./damage.ts";
import { decodeEvent } from "./decode.ts";
import { checksumOf, type Footer, footerLine, type Hasher } from "./format.ts";
import { decodeHeader } from "./header.ts";
import { type Block, blocksOf, LineTooLong } from "./lines.ts";

/** Consecutive events, and the text of each. Event n stands on line n + 1. */
export interface Batch {
  readonly events: RunEvent[];
  readonly lines: string[];
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads a log once, in bounded memory. Every event that it yields is well formed and in its place. */
export class LogReader {
  private last: RunEvent | undefined = undefined;
  private machines = 0;
  private footer: Footer | undefined = undefined;
  private actualChecksum: string | undefined = undefined;
  private linesRead = 0;

  constructor(
    private readonly source: ByteSource,
    /** Without one, the checksum goes unchecked. */
    private readonly hasher?: Hasher,
  ) {}

  /** Once all is read: whether the footer was there. */
  get isComplete(): boolean {
    return this.footer !== undefined;
  }

  /** Once all is read: whether the footer's checksum is known to be wrong. */
  get isAltered(): boolean {
    return this.actualChecksum !== undefined && this.actualChecksum !== this.footer?.checksum;
  }

  /** Once all is read: what anyone who uses these events should be told. */
  get notices(): string[] {
    const { name } = this.source;
    if (this.isAltered)
      return [`${name} does not match its checksum. flowshed verify finds the changed line.`];
    if (this.isComplete) return [];
    const whole = formatCount(this.last?.seq ?? 0, "whole event");
    return [`${name} is incomplete: it breaks off after ${whole}. Only those are used.`];
  }

  /** At a damaged line it yields the events before it, then throws a DamagedLog. */
  async *batches(): AsyncGenerator<Batch> {
    try {
      for await (const block of blocksOf(this.source)) {
        const batch: Batch = { events: [], lines: [] };
        try {
          this.read(block, batch);
        } finally {
          if (batch.events.length > 0) yield batch;
        }
      }
    } catch (error) {
      if (!(error instanceof LineTooLong)) throw error;
      this.linesRead++;
      if (!this.last) decodeHeader("", this.source.name);
      throw this.damage(`The line is longer than ${LIMITS.lineBytes / 2 ** 20} MiB.`);
    }
    if (!this.last) {
      throw new InputError("The log is empty.", "Run its scenario again.", { file: this.source.name });
    }
  }

  private read({ bytes, isRagged }: Block, batch: Batch): void {
    const lines = decoder.decode(bytes).split("\n");
    lines.pop();
    for (const line of lines) {
      this.linesRead++;
      if (this.last?.type === "run.ended") this.readEnding(line, isRagged, batch);
      else {
        const event = this.last ? this.readEvent(line, this.last, isRagged) : this.readHeader(line);
        if (!event) return;
        this.last = event;
        batch.events.push(event);
        batch.lines.push(line);
      }
    }
    if (!this.footer) this.hasher?.update(bytes);
  }

  private readHeader(line: string): RunEvent {
    const header = decodeHeader(line, this.source.name);
    this.machines = header.setup.machines;
    return header;
  }

  private readEvent(line: string, last: RunEvent, isRagged: boolean): RunEvent | undefined {
    const fields = parse(line);
    if (!fields && isRagged) return undefined;
    const event = fields && decodeEvent(fields, this.machines);
    if (!event) {
      const isFooter = fields && "checksum" in fields;
      throw this.damage(isFooter ? "The last events are missing." : "The line is not a valid event.");
    }
    if (event.seq !== last.seq + 1) {
      throw this.damage(
        `Event ${event.seq} stands in place of ${last.seq + 1}: a line is missing, repeated or moved.`,
      );
    }
    if (event.time < last.time) throw this.damage("The event is earlier than the one before it.");
    return event;
  }

  private readEnding(line: string, isRagged: boolean, batch: Batch): void {
    if (this.footer) {
      if (line.trim() !== "") throw this.damage("There is text after the footer.");
      return;
    }
    const fields = parse(line);
    if (!fields && isRagged) return;
    const footer = { events: this.last!.seq, checksum: String(fields?.checksum) };
    if (line !== footerLine(footer)) throw this.damage("The footer is damaged, or its count is wrong.");
    this.footer = footer;
    this.hasher?.update(new TextEncoder().encode(batch.lines.map((text) => `${text}\n`).join("")));
    this.actualChecksum = this.hasher && checksumOf(this.hasher);
  }

  private damage(problem: string): DamagedLog {
    return new DamagedLog(problem, { file: this.source.name, line: this.linesRead });
  }
}

function parse(line: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(line));
  } catch {
    return undefined;
  }
}
