import { on } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { RunEvent } from "../../machines/events.ts";
import { PACKAGE_ROOT } from "../io/shipped.ts";
import { TokenBuffer } from "./codec/token-buffer.ts";

/** How many buffers the thread may fall behind by. */
const MOST_PENDING = 16;
/**
 * For how many calls the thread must leave a result's memory alone: those that it may run ahead by, two while the
 * caller writes the result, and one more in case `close` is called meanwhile.
 */
const LIFETIME = MOST_PENDING + 3;

/** A LogWriter that leaves encoding and hashing, which are most of its work, to a second thread. */
export class ThreadedLogWriter {
  private readonly worker = new Worker(join(PACKAGE_ROOT, "dist/cli/encoder-thread.js"), {
    workerData: LIFETIME,
  });
  private readonly replies = on(this.worker, "message");
  private buffer = new TokenBuffer();
  /** The buffers that the thread has been given, oldest first. */
  private readonly sent: TokenBuffer[] = [];

  add(event: RunEvent): void {
    this.buffer.add(event);
  }

  /** Returns whole lines in order, some calls late. Their memory is reused, so write them before the call after next. */
  async take(): Promise<Uint8Array[]> {
    this.send();
    return this.sent.length < MOST_PENDING ? [] : this.receive();
  }

  /** Returns all the lines that are left, and ends the thread. */
  async close(): Promise<Uint8Array[]> {
    const chunks = [];
    for (this.send(); this.sent.length > 0; ) chunks.push(...(await this.receive()));
    void this.worker.terminate();
    return chunks;
  }

  private send(): void {
    if (this.buffer.entries === 0) return;
    this.worker.postMessage(this.buffer);
    this.sent.push(this.buffer);
    this.buffer = new TokenBuffer();
  }

  /** Waits for the thread's oldest result, and reuses the buffer that it was made from. */
  private async receive(): Promise<Uint8Array[]> {
    const { value } = await this.replies.next();
    this.buffer = this.sent.shift()!;
    this.buffer.clear();
    // There is no value once the thread has failed, and an earlier call has thrown its error.
    return value?.[0] ?? [];
  }
}
