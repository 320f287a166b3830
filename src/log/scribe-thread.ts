import { createHash } from "node:crypto";
import { parentPort } from "node:worker_threads";
import type { Notes } from "./codec/shorthand.ts";
import { Scribe } from "./writer.ts";

const scribe = new Scribe(createHash("sha256"));

parentPort!.on("message", (notes: Notes) => {
  const chunks = scribe.write(notes);
  parentPort!.postMessage(
    chunks,
    chunks.map(({ buffer }) => buffer),
  );
});
