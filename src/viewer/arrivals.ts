import type { JobArrived, RunStarted } from "../../machines/events.ts";
import { DETAIL_NAMES, type DetailName } from "../../machines/job-details.ts";
import type { MachineSet } from "../../machines/machine-set.ts";
import type { ByteSource } from "../io/source.ts";
import { footerLine, lineOf } from "../log/format.ts";

const LINES_PER_CHUNK = 4096;

/**
 * All that is needed to simulate a run again. It is kept in columns, which gzip to a third of the size of
 * the log's lines.
 */
export class Arrivals {
  /** The ticks between each arrival and the one before it. */
  readonly gaps: number[] = [];
  readonly ids: string[] = [];
  readonly sizes: number[] = [];
  readonly weights: number[] = [];
  readonly machines: (MachineSet | null)[] = [];
  /** A column for each detail that some job has. Its gaps become nulls in JSON. */
  readonly details: Partial<Record<DetailName, unknown[]>> = {};
  private lastTime = 0;

  constructor(readonly start: RunStarted) {}

  add(arrival: JobArrived): void {
    const { time, id, size, weight, machines } = arrival;
    for (const name of DETAIL_NAMES) {
      if (arrival[name] === undefined) continue;
      this.details[name] ??= [];
      this.details[name][this.ids.length] = arrival[name];
    }
    this.gaps.push(time - this.lastTime);
    this.lastTime = time;
    this.ids.push(id);
    this.sizes.push(size);
    this.weights.push(weight);
    this.machines.push(machines ?? null);
  }
}

/** Turns the JSON of `Arrivals` into a log of arrivals alone, so that it can be rerun like any other log. */
export function arrivalsAsLog({ name, chunks }: ByteSource): ByteSource {
  async function* log(): AsyncGenerator<Uint8Array> {
    const decoder = new TextDecoder();
    let json = "";
    for await (const chunk of chunks) json += decoder.decode(chunk, { stream: true });
    const { start, gaps, ids, sizes, weights, machines, details = {} }: Arrivals = JSON.parse(json);

    const lines = [lineOf(start)];
    const take = (): Uint8Array => new TextEncoder().encode(`${lines.splice(0).join("\n")}\n`);
    let time = 0;
    for (const [job, gap] of gaps.entries()) {
      time += gap;
      const spec = {
        id: ids[job]!,
        size: sizes[job]!,
        weight: weights[job]!,
        machines: machines[job] ?? undefined,
        ...Object.fromEntries(DETAIL_NAMES.map((name) => [name, details[name]?.[job] ?? undefined])),
      };
      if (lines.push(lineOf({ seq: job + 1, time, type: "job.arrived", job, ...spec })) === LINES_PER_CHUNK)
        yield take();
    }
    const events = gaps.length + 1;
    lines.push(lineOf({ seq: events, time, type: "run.ended" }), footerLine({ events, checksum: "" }));
    yield take();
  }
  return { name, chunks: log() };
}
