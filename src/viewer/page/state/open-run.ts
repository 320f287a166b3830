import { batch, signal, untracked } from "@preact/signals";
import type { Summary } from "../../../analysis/summary.ts";
import { formatDuration } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import { Ruler } from "../../../base/ruler.ts";
import type { Recording } from "../../model/recording.ts";
import type { Task } from "../../worker/protocol.ts";
import { Player } from "./player.ts";
import { Zoom } from "./zoom.ts";

export type Colouring = "class" | "outcome";

/** A run on the page: its recording, and where the user is in it. */
export class OpenRun {
  readonly summary: Summary;
  readonly ruler: Ruler;
  readonly player: Player;
  readonly times: Zoom;
  readonly rows: Zoom;
  readonly job = signal<number | undefined>(undefined);
  readonly machine = signal(0);
  readonly colouring = signal<Colouring>("class");

  constructor(
    readonly task: Task,
    readonly recording: Recording,
    readonly notices: readonly string[],
  ) {
    const { setup, span } = recording;
    this.summary = recording.tally.summary();
    this.ruler = new Ruler(setup);
    this.player = new Player(recording);
    // Any narrower, and a double could not tell one pixel's time from the next.
    this.times = new Zoom(span, Math.max(4, span.to * 1e-12));
    this.rows = new Zoom({ from: 0, to: setup.machines }, 2);
    this.player.cursor.subscribe(({ tick }) => untracked(() => this.times.reveal(tick)));
    this.machine.subscribe((machine) => untracked(() => this.rows.reveal(machine + 0.5)));
  }

  /** A length of time in ticks, in the unit that reads best. */
  duration(ticks: number): string {
    return this.amount(this.ruler.units(ticks));
  }

  /** The same, from time units. */
  amount(units: number): string {
    return formatDuration(units, this.recording.setup.unit);
  }

  traitsOf(machine: number): { group?: string; speed: number } {
    let beyond = 0;
    for (const { name, count, speed } of this.recording.setup.groups) {
      beyond += count;
      if (machine < beyond) return { group: printable(name), speed };
    }
    return { speed: 1 };
  }

  /** Chooses its machine too. */
  selectJob(job: number | undefined): void {
    batch(() => {
      this.job.value = job;
      if (job !== undefined) this.machine.value = this.recording.jobs.machine[job] ?? this.machine.value;
    });
  }

  /** Zooms about the cursor, or about the middle if the cursor is out of view. */
  zoom(factor: number): void {
    const share = this.times.shareOf(this.player.cursor.value.tick);
    this.times.scale(factor, this.times.at(share >= 0 && share <= 1 ? share : 0.5));
  }

  showAll(): void {
    this.times.reset();
    this.rows.reset();
  }

  stepMachine(steps: number): void {
    const last = this.recording.setup.machines - 1;
    this.machine.value = Math.min(Math.max(this.machine.value + steps, 0), last);
  }
}
