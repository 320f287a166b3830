import "./jitless.ts";
import { perform } from "./perform.ts";
import { type Message, problemOf, type Task } from "./protocol.ts";

/** Each report of progress costs the page a frame, which it needs for indexing events. */
const PROGRESS_EVERY_MS = 200;
let lastProgress = -Infinity;

function post(message: Message): void {
  if (message.type === "progress") {
    if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
    lastProgress = performance.now();
  }
  const columns = message.type === "events" ? Object.values(message.chunk) : [];
  postMessage(message, { transfer: columns.flatMap((column) => column.buffer ?? []) });
}

addEventListener("message", ({ data }: MessageEvent<Task>) => {
  perform(data, post).then(
    (result) => post({ type: "done", ...result }),
    (error: unknown) => post({ type: "failed", ...problemOf(error) }),
  );
});
