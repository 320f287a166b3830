import "./jitless.ts";
import { handleRequest } from "./handle-request.ts";
import { problemOf, type WorkerMessage, type WorkerRequest } from "./protocol.ts";

/** Each report of progress costs the page a frame, which it needs for indexing events. */
const PROGRESS_EVERY_MS = 200;
let lastProgress = -Infinity;

function post(message: WorkerMessage): void {
  if (message.type === "progress") {
    if (performance.now() - lastProgress < PROGRESS_EVERY_MS) return;
    lastProgress = performance.now();
  }
  const columns = message.type === "events" ? Object.values(message.chunk) : [];
  postMessage(message, { transfer: columns.flatMap((column) => column.buffer ?? []) });
}

addEventListener("message", ({ data }: MessageEvent<WorkerRequest>) => {
  handleRequest(data, post).then(
    (result) => post({ type: "done", ...result }),
    (error: unknown) => post({ type: "failed", ...problemOf(error) }),
  );
});
