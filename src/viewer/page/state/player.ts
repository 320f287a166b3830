import { computed, signal } from "@preact/signals";
import type { ClusterState } from "../../../analysis/state/state.ts";
import type { Ruler } from "../../../base/ruler.ts";
import { countUpTo } from "../../../base/search.ts";
import { type Change, changesOf } from "../../../replay/changes.ts";
import type { Recording } from "../../model/recording.ts";
import { preference } from "./preference.ts";

/** Just after event `seq`, at a tick from that event's up to the next one's. */
export interface Cursor {
  readonly seq: number;
  readonly tick: number;
}

export interface Moment {
  /** It is updated in place, so it is valid only until the cursor moves. */
  readonly state: ClusterState;
  readonly tick: number;
  /** What the last event changed. */
  readonly changes: readonly Change[];
}

/** Speeds are in events a second, because pacing by events skips idle periods and shows states that take no time. */
export const SPEEDS = [1, 3, 10, 30, 100, 300, 1000, 10_000, 100_000];

const PLAYING_SECONDS = 180;

const chosenSpeed = preference("sessionStorage", "speed");

/** The one cursor, and every way to move it. */
export class Player {
  readonly cursor = signal<Cursor>({ seq: 0, tick: 0 });
  readonly isPlaying = signal(false);
  /** Until the user chooses one, it is the slowest that plays the whole run in a few minutes. */
  readonly speed = computed(
    () =>
      SPEEDS.find((speed) => String(speed) === chosenSpeed.value) ??
      SPEEDS.slice(1).find((speed) => this.recording.lastSeq / speed <= PLAYING_SECONDS) ??
      SPEEDS.at(-1)!,
  );
  readonly seq = computed(() => this.cursor.value.seq);
  /** The state after the cursor's event. The state before it is computed first, to tell what the event changed. */
  private readonly reached = computed(() => {
    const [seq, { history, store }] = [this.seq.value, this.recording];
    const before = history.stateAt(Math.max(seq - 1, 0), this.state);
    const changes = changesOf(before, store.at(seq), this.ruler);
    this.state = history.stateAt(seq, before);
    return { state: this.state, changes };
  });
  readonly moment = computed((): Moment => ({ ...this.reached.value, tick: this.cursor.value.tick }));
  private state: ClusterState | undefined;
  private frame = 0;

  constructor(
    private readonly recording: Recording,
    private readonly ruler: Ruler,
    private readonly onSeek: (tick: number) => void,
  ) {}

  /** The tick is clamped to lie between this event and the next. */
  seek(seq: number, tick = 0): void {
    const { store, lastSeq } = this.recording;
    const at = Math.min(Math.max(Math.floor(seq), 0), lastSeq);
    const [earliest, next] = [store.timeOf(at), store.timeOf(Math.min(at + 1, lastSeq))];
    this.cursor.value = { seq: at, tick: Math.max(earliest, Math.min(Math.round(tick), next - 1)) };
    this.onSeek(this.cursor.peek().tick);
  }

  seekTime(tick: number): void {
    this.seek(this.recording.store.seqAt(Math.round(tick)), tick);
  }

  /** Pauses, and moves the cursor to an event. */
  goTo(seq: number): void {
    this.pause();
    this.seek(seq);
  }

  step(events: number): void {
    this.goTo(this.cursor.value.seq + events);
  }

  /** Moves to the next or the previous of these events, if there is one. */
  stepAmong(seqs: readonly number[], direction: 1 | -1): void {
    const { seq } = this.cursor.value;
    const target = seqs[direction > 0 ? countUpTo(seqs, seq) : countUpTo(seqs, seq - 1) - 1];
    if (target !== undefined) this.goTo(target);
  }

  stepPhase(direction: 1 | -1): void {
    this.stepAmong(this.recording.phases.startSeq, direction);
  }

  stepRejection(direction: 1 | -1): void {
    this.stepAmong(this.recording.schedule.rejections.seq, direction);
  }

  setSpeed(speed: number): void {
    chosenSpeed.value = String(speed);
  }

  changeSpeed(steps: number): void {
    this.setSpeed(SPEEDS[SPEEDS.indexOf(this.speed.value) + steps] ?? this.speed.value);
  }

  toggle(): void {
    if (this.isPlaying.value) this.pause();
    else this.play();
  }

  pause(): void {
    cancelAnimationFrame(this.frame);
    this.isPlaying.value = false;
  }

  private play(): void {
    const { store, lastSeq } = this.recording;
    if (this.cursor.value.seq === lastSeq) this.seek(0);
    this.isPlaying.value = true;
    let before: number | undefined;
    let fraction = 0;
    const advance = (now: number): void => {
      // A tab that was hidden takes up where it left off.
      const seconds = Math.min(now - (before ?? now), 250) / 1000;
      before = now;
      const position = this.cursor.value.seq + fraction + seconds * this.speed.value;
      const seq = Math.floor(position);
      if (seq >= lastSeq) {
        this.goTo(lastSeq);
        return;
      }
      fraction = position - seq;
      this.seek(seq, store.timeOf(seq) + fraction * (store.timeOf(seq + 1) - store.timeOf(seq)));
      this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  }
}
