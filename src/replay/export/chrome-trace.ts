import type { Setup } from "../../../machines/setup.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import type { Write } from "../../analysis/summary/ordered-rows.ts";
import { InputError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";
import { timescaleIn } from "./exporter.ts";

/** Perfetto counts nanoseconds in a signed 64-bit integer. */
const LAST_MICROSECOND = 2 ** 63 / 1000;

export interface Track {
  readonly pid: number;
  readonly tid: number;
}

interface Slice {
  readonly name: string;
  readonly cat: string;
  readonly args?: object;
}

/** Writes Chrome's trace format. It takes times in ticks, and a track has at most one slice open. */
export class ChromeTrace {
  private readonly microseconds: Timescale;
  private readonly open = new Map<Track, Slice & { readonly start: number }>();
  private separator = "";
  private groups = 0;
  private tracks = 0;

  constructor(
    setup: Setup,
    private readonly write: Write,
  ) {
    this.microseconds = timescaleIn("us", setup);
    write('{"traceEvents":[');
  }

  /** Adds a group of tracks. Both show in the order of their adding, unless a track is given its place. */
  group(name: string): number {
    const pid = ++this.groups;
    this.put({ ph: "M", name: "process_name", pid, args: { name } });
    this.put({ ph: "M", name: "process_sort_index", pid, args: { sort_index: pid } });
    return pid;
  }

  track(pid: number, name: string, place?: number): Track {
    // A thread whose id is some process's would be taken for its main thread.
    const track = { pid, tid: 100 + this.tracks++ };
    this.put({ ph: "M", name: "thread_name", ...track, args: { name } });
    this.put({ ph: "M", name: "thread_sort_index", ...track, args: { sort_index: place ?? track.tid } });
    return track;
  }

  begin(track: Track, tick: number, slice: Slice): void {
    this.open.set(track, { ...slice, start: tick });
  }

  end(track: Track, tick: number, more?: object): void {
    const slice = this.open.get(track);
    if (!slice) return;
    this.open.delete(track);
    this.slice(track, slice.start, tick, { ...slice, args: { ...slice.args, ...more } });
  }

  slice({ pid, tid }: Track, start: number, end: number, { name, cat, args }: Slice): void {
    const ts = this.timestamp(start);
    this.put({ ph: "X", name, cat, pid, tid, ts, dur: this.timestamp(end) - ts, args });
  }

  instant(track: Track, tick: number, slice: Slice): void {
    this.put({ ph: "I", s: "t", ...slice, ...track, ts: this.timestamp(tick) });
  }

  counter(pid: number, tick: number, name: string, value: number): void {
    this.put({ ph: "C", name, pid, ts: this.timestamp(tick), args: { value } });
  }

  /** Ends whatever is open, and the file. */
  close(tick: number, otherData: object): void {
    for (const track of this.open.keys()) this.end(track, tick);
    this.write(`\n],"otherData":${JSON.stringify(otherData)}}\n`);
  }

  /**
   * To an eighth of a microsecond, which is exact both in binary and in nanoseconds.
   * A slice's start plus its length is therefore the next one's start, however a reader adds them.
   */
  private timestamp(tick: number): number {
    const ts = Math.round(this.microseconds.units(tick) * 8) / 8;
    if (ts < LAST_MICROSECOND) return ts;
    throw new InputError(
      "The run lasts longer than the 292 years that Perfetto can show.",
      "If its times are not seconds, run it again with their unit, as in --set unit=ms.",
    );
  }

  private put(event: object): void {
    this.write(`${this.separator}\n${printable(JSON.stringify(event))}`);
    this.separator = ",";
  }
}
