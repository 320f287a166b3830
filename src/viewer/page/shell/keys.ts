import { leaveTour } from "../lessons/tour.tsx";
import { focusCursor } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

interface Binding {
  /** These are values of `KeyboardEvent.key`. The first acts backwards, and any other forwards. */
  readonly keys: readonly string[];
  readonly shown: string;
  readonly does: string;
  act(run: OpenRun, direction: 1 | -1, isShifted: boolean): void;
}

export const BINDINGS: readonly Binding[] = [
  { keys: [" "], shown: "Space", does: "play or pause", act: ({ player }) => player.toggle() },
  {
    keys: ["ArrowLeft", "ArrowRight"],
    shown: "← →",
    does: "step by event; with Shift, by a fiftieth of the view",
    act({ player, times }, direction, isShifted) {
      if (isShifted) player.seekTime(player.cursor.value.tick + direction * Math.ceil(times.length / 50));
      else player.step(direction);
    },
  },
  {
    keys: ["[", "]"],
    shown: "[ ]",
    does: "step by phase",
    act: ({ player }, direction) => player.stepPhase(direction),
  },
  {
    keys: ["R", "r"],
    shown: "Shift+R R",
    does: "step by rejection",
    act: ({ player }, direction) => player.stepRejection(direction),
  },
  {
    keys: ["Home", "End"],
    shown: "Home End",
    does: "go to the start or the end",
    act: ({ player }, direction) => player.goTo(direction * Infinity),
  },
  {
    keys: [",", "."],
    shown: ", .",
    does: "play slower or faster",
    act: ({ player }, direction) => player.changeSpeed(direction),
  },
  {
    keys: ["-", "+", "="],
    shown: "− +",
    does: "zoom out or in",
    act: (run, direction) => run.zoom(2 ** -direction),
  },
  { keys: ["a", "d"], shown: "A D", does: "pan", act: ({ times }, direction) => times.pan(direction / 5) },
  { keys: ["0"], shown: "0", does: "show the whole run", act: (run) => run.showAll() },
  {
    keys: ["M", "m"],
    shown: "Shift+M M",
    does: "choose another machine",
    act: (run, direction) => run.stepMachine(direction),
  },
  {
    keys: ["i", "o"],
    shown: "I O",
    does: "mark a range: its start, its end",
    act: (run, end) => run.markRange(end),
  },
  {
    keys: ["j"],
    shown: "J",
    does: "open the current event's job",
    act(run) {
      const event = run.recording.store.at(run.player.seq.value);
      if ("job" in event) run.openJob(event.job);
    },
  },
  {
    keys: ["Escape"],
    shown: "Esc",
    does: "leave the tour, close the job, or clear the range",
    act(run) {
      if (run.tour.value !== undefined) leaveTour(run);
      else if (run.job.value !== undefined) run.selectJob(undefined);
      else run.selectRange(undefined);
    },
  },
];

/**
 * A control keeps the focus after a click, and Space should then play. A control that was reached by
 * keyboard handles Space itself.
 */
let lastClicked: Element | null = null;
addEventListener("click", ({ detail }) => {
  if (detail > 0) lastClicked = document.activeElement;
});
addEventListener("focusout", () => {
  lastClicked = null;
});

/** Whether the page should handle a key, and not leave it to the browser or to a focused control. */
export function isShortcut({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  // Many keyboards type brackets with AltGr or Option.
  if (metaKey || (altKey ? key !== "[" && key !== "]" : ctrlKey)) return false;
  const element = target as Element;
  if (element.closest("input, dialog")) return false;
  // Typing in a menu chooses the entry that starts with what is typed.
  if (element.matches("select") && /^[\p{L}\d,.-]$/u.test(key)) return false;
  return key !== " " || element === lastClicked || !element.matches("button, select");
}

export function press(run: OpenRun, event: KeyboardEvent): void {
  const binding = BINDINGS.find(({ keys }) => keys.includes(event.key));
  if (!binding) return;
  event.preventDefault();
  // Some browsers change a menu's value whatever is prevented, so the focus goes to what the keys move.
  if ((event.target as Element).matches("select")) focusCursor();
  binding.act(run, binding.keys[0] === event.key ? -1 : 1, event.shiftKey);
}
