import { batch, computed, signal } from "@preact/signals";
import type { JobArrived } from "../../../../machines/events.ts";
import { placesOf, serversOf } from "../../../../machines/setup.ts";
import type { Summary } from "../../../analysis/summary/summary.ts";
import { wordingOf } from "../../../analysis/wording/models.ts";
import { formatDuration } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import { type ListedEvent, listed } from "../../../replay/listed-event.ts";
import { PageRuler } from "../../model/page-ruler.ts";
import type { Recording, Span } from "../../model/recording.ts";
import { changesOf, type RunInput } from "../../worker/protocol.ts";
import { LESSONS, type Lesson } from "../lessons/lessons.ts";
import type { TourStep } from "../lessons/tours.ts";
import { Player } from "./player.ts";
import type { Colouring } from "./view-state.ts";
import { Zoom } from "./zoom.ts";

/** A run whose events have all been read and indexed. */
export interface IndexedRun {
  readonly input: RunInput;
  readonly recording: Recording;
  readonly notices: readonly string[];
  readonly clockStart?: number;
  readonly isFromLog?: boolean;
}

/** What a run shares with another that is beside it. */
interface Paired {
  /** Covers both runs. */
  readonly span: Span;
  isShown(): boolean;
  other(): OpenRun;
}

/** A run on the page: its recording, and where the user is in it. */
export class OpenRun {
  readonly input: RunInput;
  readonly recording: Recording;
  readonly notices: readonly string[];
  readonly isFromLog: boolean;
  readonly summary: Summary;
  readonly ruler: PageRuler;
  readonly player: Player;
  readonly times: Zoom;
  readonly rows: Zoom;
  /** What a shipped scenario is there to show. */
  readonly lesson: Lesson | undefined;
  readonly job = signal<number | undefined>(undefined);
  /** Set when the user opens a job, until its panel has taken the focus. */
  readonly jobWantsFocus = signal(false);
  readonly machine = signal(0);
  /** The range of time that the user has marked. */
  readonly range = signal<Span | undefined>(undefined);
  /** The step of the tour, from 1. */
  readonly tour = signal<number | undefined>(undefined);
  readonly colouring = signal<Colouring>("class");
  /** Whether part of the Gantt chart is out of view, so that there is somewhere to pan to. */
  readonly isZoomed = computed(() => !this.times.isWhole || !this.rows.isWhole);

  constructor(
    { input, recording, notices, isFromLog = false, clockStart }: IndexedRun,
    private readonly paired?: Paired,
  ) {
    const { setup } = recording;
    const { span } = paired ?? recording;
    [this.input, this.recording, this.notices] = [input, recording, notices];
    this.isFromLog = isFromLog;
    this.summary = recording.tally.summary();
    this.ruler = new PageRuler(setup, span, clockStart);
    this.player = new Player(
      recording,
      this.ruler,
      (tick) => (paired?.isShown() ?? true) && this.times.reveal(tick),
    );
    this.lesson = LESSONS[input.source.shipped ?? ""];
    this.colouring.value = this.lesson?.colouring ?? (setup.clients ? "outcome" : "class");
    // The zoom is limited, because in a narrower view a double could not tell one pixel's time from the next.
    this.times = new Zoom(span, Math.max(4, span.to * 1e-12));
    this.rows = new Zoom({ from: 0, to: placesOf(setup) }, 2);
    this.machine.subscribe((machine) => this.rows.reveal(this.firstRowOf(machine) + 0.5));
  }

  /** Whether it is its input as written, with nothing changed on the page or the command line. */
  get isAsWritten(): boolean {
    return Object.keys(changesOf(this.input)).length === 0;
  }

  /** A tour tells of particular events, so it holds only for the scenario as written. */
  get tourSteps(): readonly TourStep[] {
    return (this.isAsWritten && !this.paired && this.lesson?.tour) || [];
  }

  /** An event as people read it. */
  listedAt(seq: number): ListedEvent {
    const { store, jobs, schedule } = this.recording;
    const event = store.at(seq);
    // Rebuilding the state for each row would be slow, so `listed` gets a stand-in that has the job's
    // arrival, for its id.
    const arriving = "job" in event ? (store.at(jobs.arrivalSeq[event.job]!) as JobArrived) : undefined;
    const shown = listed({ ...this.player.moment.peek().state, arriving, partitions: [] }, event, this.ruler);
    const isEnd = event.type === "job.completed" || event.type === "job.rejected";
    return isEnd ? ({ ...shown, machines: schedule.blocks.of(event.job)?.machines } as ListedEvent) : shown;
  }

  /** Formats a number of ticks in the unit that reads best. */
  duration(ticks: number): string {
    return this.amount(this.ruler.units(ticks));
  }

  /** Formats a number of time units in the same way. */
  amount(units: number): string {
    return formatDuration(units, this.recording.setup.unit);
  }

  /** A moment that stands by itself, where a bare number would not be known for a time. */
  clockAt(tick: number): string {
    return `${this.ruler.unit ? "" : "t = "}${this.ruler.moment(tick)}`;
  }

  /** What one machine is called in a heading. */
  get machineTitle(): string {
    return wordingOf(this.summary.policy).machine.replace(/^./, (first) => first.toUpperCase());
  }

  firstRowOf(machine: number): number {
    return machine * this.recording.schedule.rowsPerMachine;
  }

  groupOf(machine: number): { group?: string; speed: number } {
    let beyond = 0;
    for (const { name, count, speed } of this.recording.setup.groups) {
      beyond += count;
      if (machine < beyond) return { group: printable(name), speed };
    }
    return { speed: 1 };
  }

  /** Selects a job, and with it the machine that it ran on. */
  selectJob(job: number | undefined): void {
    batch(() => {
      this.job.value = job;
      if (job !== undefined) this.machine.value = this.recording.jobs.machine[job] ?? this.machine.value;
    });
  }

  openJob(job: number | undefined): void {
    if (job === undefined) return;
    batch(() => {
      this.selectJob(job);
      this.jobWantsFocus.value = true;
    });
  }

  /** Puts the cursor on a job's arrival, with its whole life in view. */
  zoomToJob(job: number): void {
    const { from, to } = this.recording.lifeOf(job);
    const margin = (to - from || this.recording.jobs.size[job]!) / 4;
    this.player.goTo(this.recording.jobs.arrivalSeq[job]!);
    this.times.show(from - margin, to - from + 2 * margin);
  }

  /** The ends may come in either order. A span of less than a tick clears the range. */
  selectRange(span: Span | undefined): void {
    const [from = 0, to = 0] = span ? [span.from, span.to].map(Math.round).sort((a, b) => a - b) : [];
    this.range.value = from < to ? { from, to } : undefined;
  }

  /** Moves the range's start (-1) or its end (1) to the cursor. */
  markRange(end: 1 | -1): void {
    const { tick } = this.player.cursor.value;
    this.selectRange({ ...(this.range.value ?? this.times.whole), [end < 0 ? "from" : "to"]: tick });
  }

  /** Zooms about the cursor, or about the middle if the cursor is out of view. */
  zoom(factor: number): void {
    const share = this.times.shareOf(this.player.cursor.value.tick);
    this.times.scale(factor, this.times.at(share >= 0 && share <= 1 ? share : 0.5));
  }

  showAll(): void {
    for (const { times, rows } of [this, this.paired?.other() ?? this]) {
      times.reset();
      rows.reset();
    }
  }

  stepMachine(steps: number): void {
    const last = serversOf(this.recording.setup).machines - 1;
    this.machine.value = Math.min(Math.max(this.machine.value + steps, 0), last);
  }
}
