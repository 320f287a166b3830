import { Observable } from "rxjs";
import type { RunEvent } from "../../machines/events.ts";
import type { Pacing } from "../engine/simulate.ts";
import type { LogReader } from "./reader.ts";

export interface ReplayOptions extends Pacing {
  /** Told, before the stream completes, that the log is incomplete or fails its checksum. */
  readonly onNotice?: (notice: string) => void;
}

/** A log as the stream of events that its run emitted. */
export function replayLog(
  open: () => Promise<LogReader>,
  { pace, onNotice }: ReplayOptions = {},
): Observable<RunEvent> {
  return new Observable((subscriber) => {
    async function drive(): Promise<void> {
      const reader = await open();
      for await (const { events } of reader.batches()) {
        for (const event of events) subscriber.next(event);
        if (subscriber.closed) return;
        if (pace) await pace();
      }
      for (const notice of reader.notices) onNotice?.(notice);
      subscriber.complete();
    }
    drive().catch((error: unknown) => subscriber.error(error));
  });
}
