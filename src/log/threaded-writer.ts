import { on } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { RunEvent } from "../../machines/events.ts";
import { PACKAGE_ROOT } from "../io/shipped.ts";
import { Notepad } from "./codec/notes.ts";
import { takeDown } from "./codec/shorthand.ts";

/** How many pages of notes the thread may fall behind by. */
const MOST_PAGES = 16;
/** In calls: those that a page spends with the thread, two while it is written, and one for a `close` that cuts in. */
const LIFETIME = MOST_PAGES + 3;

/** A LogWriter that leaves the spelling out and the hashing, which are most of its work, to a second thread. */
export class ThreadedLogWriter {
  private readonly worker = new Worker(join(PACKAGE_ROOT, "dist/cli/scribe-thread.js"), {
    workerData: LIFETIME,
  });
  private readonly replies = on(this.worker, "message");
  private page = new Notepad();
  /** The pages that the thread has been given, oldest first. */
  private readonly sent: Notepad[] = [];

  add(event: RunEvent): void {
    takeDown(event, this.page);
  }

  /** Whole lines, in order, but some calls late. Their memory is used again, so write them before the call after next. */
  async take(): Promise<Uint8Array[]> {
    this.send();
    return this.sent.length < MOST_PAGES ? [] : this.receive();
  }

  /** All the lines that are left. The thread ends with this. */
  async close(): Promise<Uint8Array[]> {
    const chunks = [];
    for (this.send(); this.sent.length > 0; ) chunks.push(...(await this.receive()));
    void this.worker.terminate();
    return chunks;
  }

  private send(): void {
    if (this.page.entries === 0) return;
    this.worker.postMessage(this.page);
    this.sent.push(this.page);
    this.page = new Notepad();
  }

  /** The page that comes back is used again. */
  private async receive(): Promise<Uint8Array[]> {
    const { value } = await this.replies.next();
    this.page = this.sent.shift()!;
    this.page.clear();
    // After an error, which has been thrown already, nothing more comes.
    return value?.[0] ?? [];
  }
}
