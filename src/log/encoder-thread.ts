import { createHash } from "node:crypto";
import { workerData as lifetime, parentPort } from "node:worker_threads";
import { Encoder } from "./codec/encoder.ts";
import type { TokenizedLines } from "./codec/token-buffer.ts";
import { ChecksumEncoder } from "./writer.ts";

const encoder = new ChecksumEncoder(createHash("sha256"), new Encoder(lifetime));

parentPort!.on("message", (lines: TokenizedLines) => parentPort!.postMessage(encoder.encode(lines)));
