import type { JobArrived, RunEvent, RunStarted } from "../../machines/events.ts";
import { DETAIL_NAMES, type DetailName, detailsOf, type JobDetails } from "../../machines/job-details.ts";
import { LOG_VERSIONS } from "../../machines/log-version.ts";
import { Fingerprint } from "../base/fingerprint.ts";
import { EVENT_FIELDS } from "./event-fields.ts";

export const LOG_FORMAT = "flowshed-log";
/** The newest format version that this release reads. Each run states the version that it needs in its setup. */
export const LATEST_VERSION = Math.max(...LOG_VERSIONS);

/** The last line. The checksum covers every line before it, each ended by a line feed. */
export interface Footer {
  /** The number of lines between the header and this one. */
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
  // The table gives the order of the keys, so that a line does not depend on how its event was built.
  let line = `{"seq":${event.seq},"time":${event.time},"type":"${event.type}"`;
  for (const { name } of EVENT_FIELDS.get(event.type)!) {
    const value: unknown = event[name as keyof RunEvent];
    if (value !== undefined) line += `,"${name}":${Number.isFinite(value) ? value : JSON.stringify(value)}`;
  }
  return event.type === "job.arrived" ? `${line},"seal":${arrivalSeal(event)}}` : `${line}}`;
}

function headerLine({ seq, time, type, setup }: RunStarted): string {
  const seal = new Fingerprint().text(JSON.stringify(setup)).int32 >>> 8;
  return JSON.stringify({ format: LOG_FORMAT, version: setup.version ?? 1, seq, time, type, setup, seal });
}

/** The fields of an arrival that `arrivalSeal` has yet to cover. The simulation itself decides `seq` and `job`. */
type Unsealed = Exclude<
  keyof JobArrived,
  "seq" | "type" | "job" | "time" | "id" | "size" | "weight" | "machines" | "request" | "attempt" | DetailName
>;

/** Makes a new field of an arrival fail to compile until it is sealed. */
type Sealed<Missing extends never> = Omit<JobArrived, Missing>;

export function arrivalSeal(arrival: JobArrived): number {
  const { time, id, size, weight, machines, request, attempt } = arrival satisfies Sealed<Unsealed>;
  const hash = new Fingerprint().number(time).text(id).number(size).number(weight);
  for (const part of machines ?? []) {
    if (typeof part === "number") hash.word(part);
    else hash.word(~part[0]).word(part[1]);
  }
  if (detailsOf(arrival)) sealDetails(hash, arrival);
  if ((request ?? attempt) !== undefined) hash.number(request ?? -1).number(attempt ?? -1);
  return hash.int32 >>> 8;
}

/** Absent details add nothing to the hash, so a detail added in a later release leaves older seals valid. */
function sealDetails(hash: Fingerprint, details: JobDetails): void {
  for (let place = 0; place < DETAIL_NAMES.length; place++) {
    const value = details[DETAIL_NAMES[place]!];
    if (typeof value === "number") hash.word(place).number(value);
    else if (value !== undefined) hash.word(place).text(value);
  }
}
