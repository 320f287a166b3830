import "./jitless.ts";
import { perform } from "./perform.ts";
import { type Message, problemOf, type Task } from "./protocol.ts";

function post(message: Message): void {
  const columns = message.type === "events" ? Object.values(message.reel) : [];
  postMessage(message, { transfer: columns.flatMap((column) => column.buffer ?? []) });
}

addEventListener("message", ({ data }: MessageEvent<Task>) => {
  perform(data, post).then(
    (result) => post({ type: "done", ...result }),
    (error: unknown) => post({ type: "failed", ...problemOf(error) }),
  );
});
