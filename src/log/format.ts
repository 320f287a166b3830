import type { JobArrived, RunEvent, RunStarted } from "../../machines/events.ts";
import { Fingerprint } from "../base/fingerprint.ts";

export const LOG_FORMAT = "flowshed-log";
export const LOG_VERSION = 1;

/** The last line. The checksum covers every line before it, each ended by a line feed. */
export interface Footer {
  /** The lines between the header and this one. */
  readonly events: number;
  readonly checksum: string;
}

/** SHA-256, which the caller supplies because Node and the browser have different ones. */
export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(encoding: "hex"): string;
}

export function checksumOf(hasher: Hasher): string {
  return `sha256:${hasher.digest("hex")}`;
}

export function footerLine({ events, checksum }: Footer): string {
  return JSON.stringify({ events, checksum });
}

/**
 * An event as its line in a log. Simulating again exposes an edit to any line but those that the simulation
 * starts from, so the header and each arrival carry a seal: a short hash of their own content.
 */
export function lineOf(event: RunEvent): string {
  if (event.type === "run.started") return headerLine(event);
  const line = JSON.stringify(event);
  return event.type === "job.arrived" ? `${line.slice(0, -1)},"seal":${arrivalSeal(event)}}` : line;
}

function headerLine({ seq, time, type, setup }: RunStarted): string {
  const seal = new Fingerprint().text(JSON.stringify(setup)).int32 >>> 8;
  return JSON.stringify({ format: LOG_FORMAT, version: LOG_VERSION, seq, time, type, setup, seal });
}

export function arrivalSeal({ time, id, size, weight, machines }: JobArrived): number {
  const hash = new Fingerprint().number(time).text(id).number(size).number(weight);
  for (const part of machines ?? []) {
    if (typeof part === "number") hash.word(part);
    else hash.word(~part[0]).word(part[1]);
  }
  return hash.int32 >>> 8;
}
