import type { TargetedPointerEvent } from "preact";
import { useRef } from "preact/hooks";
import type { OpenRun } from "../state/open-run.ts";
import { GUTTER } from "./plot-area.ts";

type Pointer = TargetedPointerEvent<HTMLDivElement>;
type Handlers = Partial<Record<"onPointerDown" | "onPointerMove" | "onPointerUp", (event: Pointer) => void>>;

/** A press that moves less than this many pixels is a click. */
export const DRAG_THRESHOLD = 4;

/** How far across an element the pointer is, not counting a gutter at its left. */
export function shareUnder({ currentTarget, clientX }: Pointer, gutter = 0): number {
  const { left, width } = currentTarget.getBoundingClientRect();
  return Math.min(Math.max((clientX - left - gutter) / (width - gutter), 0), 1);
}

export const tickUnder = ({ times }: OpenRun, event: Pointer): number => times.at(shareUnder(event, GUTTER));

/** Handlers that call back on a press, and on each move until the release. */
export function dragHandlers(onPress: (event: Pointer) => void, onDrag = onPress): Handlers {
  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      onPress(event);
    },
    onPointerMove(event) {
      if (event.currentTarget.hasPointerCapture(event.pointerId)) onDrag(event);
    },
  };
}

/** For a graph: a click moves the cursor, and a drag marks a range of time. */
export function useRangeSelection(run: OpenRun): Handlers {
  const press = useRef<{ x: number; tick: number; isDrag: boolean } | undefined>(undefined);
  return {
    ...dragHandlers(
      (event) => {
        press.current = { x: event.clientX, tick: tickUnder(run, event), isDrag: false };
      },
      (event) => {
        const held = press.current!;
        held.isDrag ||= Math.abs(event.clientX - held.x) >= DRAG_THRESHOLD;
        if (held.isDrag) run.selectRange({ from: held.tick, to: tickUnder(run, event) });
      },
    ),
    onPointerUp() {
      if (press.current?.isDrag === false) run.player.seekTime(press.current.tick);
      press.current = undefined;
    },
  };
}
