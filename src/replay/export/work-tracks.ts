import type { RunEvent } from "../../../machines/events.ts";
import type { LaneKind } from "../../../machines/journal.ts";
import { formatMachines } from "../../../machines/machine-set.ts";
import { partitionsOf, type Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { type Segment, Segments } from "../../analysis/jobs/segments.ts";
import type { ChromeTrace, Track } from "./chrome-trace.ts";
import { tracksOf } from "./models.ts";

/**
 * A group of tracks with a slice for each segment of work. A batch job is drawn once, on the track of its lowest
 * processor, since a slice on each would make the file of a large cluster too large to open.
 */
export class WorkTracks {
  private readonly pid: number;
  private readonly tracks = new Map<number, Track>();
  private readonly segments: Segments;
  private readonly timescale: Timescale;
  /** For each job that is being worked on: its id, and the event that began the segment. */
  private readonly begun = new Map<number, { readonly id: string; readonly seq: number }>();

  constructor(
    private readonly trace: ChromeTrace,
    private readonly setup: Setup,
    private readonly lane: LaneKind,
  ) {
    this.segments = new Segments(setup, lane);
    this.timescale = new Timescale(setup);
    this.pid = trace.group(lane === "plan" ? "Plan" : tracksOf(setup).title);
  }

  /** A machine has one track, and a server one for each slot. */
  tracksOn(machine: number): Track[] {
    const { slots = 1 } = this.setup;
    return Array.from({ length: slots }, (_, slot) => this.trackOf(machine * slots + slot));
  }

  /** A place that nothing happens to gets no track. */
  private trackOf(place: number): Track {
    const { tracks, setup } = this;
    if (!tracks.has(place)) {
      const { slots } = setup;
      const machine = Math.floor(place / (slots ?? 1));
      const group = setup.groups[partitionsOf(setup).findIndex(([, last]) => machine <= last)];
      const name = `${tracksOf(setup).prefix} ${machine}${group ? ` (${group.name})` : ""}`;
      tracks.set(place, this.trace.track(this.pid, slots ? `${name}, slot ${place % slots}` : name, place));
    }
    return tracks.get(place)!;
  }

  add(event: RunEvent, id: string): void {
    const isPlanned = this.lane === "plan";
    if (!("job" in event) || event.type.startsWith("plan.") !== isPlanned) return;
    const segment = this.segments.add(event);
    if (segment)
      this.draw(segment, event.type === "job.completed" ? { flow: this.timescale.units(event.flow) } : {});
    if (event.type.endsWith(".started") || event.type === "job.allocated")
      this.begun.set(event.job, { id, seq: event.seq });
    else if (!event.type.endsWith(".shelved")) this.begun.delete(event.job);
  }

  finish(time: number): void {
    for (const segment of this.segments.unfinished(time)) this.draw(segment, {});
  }

  private draw({ job, place, machines, processors, start, end, ending }: Segment, more: object): void {
    const { id = "", seq } = this.begun.get(job) ?? {};
    const held = machines && { processors, machines: formatMachines(machines) };
    const args = { seq, end: ending, ...held, ...more };
    this.trace.slice(this.trackOf(place), start, end, {
      name: id,
      cat: this.lane === "plan" ? "plan" : "work",
      args,
    });
  }
}
