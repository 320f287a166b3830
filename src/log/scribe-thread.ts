import { createHash } from "node:crypto";
import { workerData as lifetime, parentPort } from "node:worker_threads";
import { Encoder } from "./codec/encoder.ts";
import type { Notes } from "./codec/notes.ts";
import { Scribe } from "./writer.ts";

const scribe = new Scribe(createHash("sha256"), new Encoder(lifetime));

parentPort!.on("message", (notes: Notes) => parentPort!.postMessage(scribe.write(notes)));
