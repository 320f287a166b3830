import { Observable } from "rxjs";
import type { RunEvent } from "../../machines/events.ts";
import type { Pacing } from "../engine/simulate.ts";
import type { LogReader } from "./reader.ts";

export interface ReplayOptions extends Pacing {
  /** Told, once the log is read to its end, that it is incomplete or fails its checksum. */
  readonly onNotice?: (notice: string) => void;
}

export async function* batchesOf(
  open: () => Promise<LogReader>,
  { pace, onNotice }: ReplayOptions = {},
): AsyncGenerator<RunEvent[]> {
  const reader = await open();
  for await (const { events } of reader.batches()) {
    yield events;
    if (pace) await pace();
  }
  for (const notice of reader.notices) onNotice?.(notice);
}

/** A log as the stream of events that its run emitted. */
export function replayLog(open: () => Promise<LogReader>, options?: ReplayOptions): Observable<RunEvent> {
  return new Observable((subscriber) => {
    async function drive(): Promise<void> {
      for await (const events of batchesOf(open, options)) {
        for (const event of events) subscriber.next(event);
        if (subscriber.closed) return;
      }
      subscriber.complete();
    }
    drive().catch((error: unknown) => subscriber.error(error));
  });
}
