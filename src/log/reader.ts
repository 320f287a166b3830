import type { RunEvent } from "../../machines/events.ts";
import { InputError } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import type { ByteSource } from "../io/source.ts";
import { Decoder, eventOf, parseLine } from "./codec/decoder.ts";
import { DamagedLog } from "./damage.ts";
import { checksumOf, type Footer, footerLine, type Hasher } from "./format.ts";
import { decodeHeader } from "./header.ts";
import { type Block, blocksOf, LineTooLong } from "./lines.ts";

/** Consecutive events. The event whose `seq` is n is on line n + 1. */
export interface Batch {
  readonly events: RunEvent[];
  /** By `seq`, the text of each line that may not be what `lineOf` gives for its event. */
  readonly unusualLines: Map<number, string>;
}

/** Reads a log once, in bounded memory. Every event that it yields is well formed and in its place. */
export class LogReader {
  private last: RunEvent | undefined = undefined;
  private hasEnded = false;
  private machines = 0;
  private footer: Footer | undefined = undefined;
  private actualChecksum: string | undefined = undefined;
  private linesRead = 0;

  constructor(
    private readonly source: ByteSource,
    /** The checksum is checked only if a hasher is given. */
    private readonly hasher?: Hasher,
  ) {}

  /** Whether the log has its footer. This and the next two are known only once every batch has been read. */
  get isComplete(): boolean {
    return this.footer !== undefined;
  }

  /** Whether the footer's checksum is known to be wrong. */
  get isAltered(): boolean {
    return this.actualChecksum !== undefined && this.actualChecksum !== this.footer?.checksum;
  }

  /** What anyone who uses these events should be told. */
  get notices(): string[] {
    const { name } = this.source;
    if (this.isAltered)
      return [`${name} does not match its checksum. flowshed verify finds the changed line.`];
    if (this.isComplete) return [];
    const whole = formatCount(this.last?.seq ?? 0, "whole event");
    return [`${name} is incomplete: it breaks off after ${whole}. Only those are used.`];
  }

  /**
   * At a damaged line it yields the events before it, then throws a DamagedLog. A wrong seal makes a line unusual
   * only with `checksSeals`.
   */
  async *batches({ checksSeals = false } = {}): AsyncGenerator<Batch> {
    try {
      for await (const block of blocksOf(this.source)) {
        const batch: Batch = { events: [], unusualLines: new Map() };
        try {
          this.read(block, batch, checksSeals);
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

  private read({ bytes, isUnterminated }: Block, batch: Batch, checksSeals: boolean): void {
    const decoder = new Decoder(bytes, checksSeals);
    while (!decoder.isDone && !this.hasEnded) {
      this.linesRead++;
      const event =
        (this.last && decoder.plainEvent(this.machines)) ??
        this.readText(decoder.line(), batch, isUnterminated);
      if (!event) return;
      if (this.last) this.checkOrder(event, this.last);
      this.last = event;
      this.hasEnded = event.type === "run.ended";
      batch.events.push(event);
    }
    if (!this.footer) this.hasher?.update(bytes.subarray(0, decoder.at));
    while (!decoder.isDone) {
      this.linesRead++;
      this.readEnding(decoder.line(), isUnterminated);
    }
  }

  private readText(line: string, batch: Batch, isUnterminated: boolean): RunEvent | undefined {
    const event = this.last ? this.parseEvent(line, isUnterminated) : this.readHeader(line);
    if (event) batch.unusualLines.set(event.seq, line);
    return event;
  }

  private readHeader(line: string): RunEvent {
    const header = decodeHeader(line, this.source.name);
    this.machines = header.setup.machines;
    return header;
  }

  private checkOrder(event: RunEvent, last: RunEvent): void {
    if (event.seq !== last.seq + 1) {
      throw this.damage(
        `Event ${event.seq} stands in place of ${last.seq + 1}: a line is missing, repeated or moved.`,
      );
    }
    if (event.time < last.time) throw this.damage("The event is earlier than the one before it.");
  }

  private parseEvent(line: string, isUnterminated: boolean): RunEvent | undefined {
    const fields = parseLine(line);
    if (!fields && isUnterminated) return undefined;
    const event = fields && eventOf(fields, this.machines);
    if (event) return event;
    const isFooter = fields && "checksum" in fields;
    throw this.damage(isFooter ? "The last events are missing." : "The line is not a valid event.");
  }

  private readEnding(line: string, isUnterminated: boolean): void {
    if (this.footer) {
      if (line.trim() !== "") throw this.damage("There is text after the footer.");
      return;
    }
    const fields = parseLine(line);
    if (!fields && isUnterminated) return;
    const footer = { events: this.last!.seq, checksum: String(fields?.checksum) };
    if (line !== footerLine(footer)) throw this.damage("The footer is damaged, or its count is wrong.");
    this.footer = footer;
    this.actualChecksum = this.hasher && checksumOf(this.hasher);
  }

  private damage(problem: string): DamagedLog {
    return new DamagedLog(problem, { file: this.source.name, line: this.linesRead });
  }
}
