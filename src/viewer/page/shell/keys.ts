import type { OpenRun } from "../state/open-run.ts";

interface Binding {
  /** As `KeyboardEvent.key` has them. The first goes back, and any other forwards. */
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
  { keys: ["Escape"], shown: "Esc", does: "close the job", act: (run) => run.selectJob(undefined) },
];

/** Whether a key is the page's to act on, and not the browser's or a focused control's. */
export function isShortcut({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  // Many keyboards type brackets with AltGr or Option.
  if (metaKey || (altKey ? key !== "[" && key !== "]" : ctrlKey)) return false;
  // A menu keeps the focus once it has been used, and Space should then play.
  return !(target as Element).closest(key === " " ? "input, dialog" : "input, select, dialog");
}

export function press(run: OpenRun, event: KeyboardEvent): void {
  const binding = BINDINGS.find(({ keys }) => keys.includes(event.key));
  if (!binding) return;
  event.preventDefault();
  binding.act(run, binding.keys[0] === event.key ? -1 : 1, event.shiftKey);
}
