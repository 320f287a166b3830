import type { TargetedPointerEvent } from "preact";
import { useRef } from "preact/hooks";
import type { OpenRun } from "../state/open-run.ts";
import { GUTTER } from "./plot-area.ts";

/** Where a pointer was. An event cannot be kept in its place, because its `currentTarget` does not outlast it. */
export type Point = Pick<
  TargetedPointerEvent<HTMLElement>,
  "target" | "currentTarget" | "clientX" | "clientY" | "shiftKey"
>;

interface Gestures {
  /** Only a mouse or a pen can press, since a finger that comes down may be about to scroll the page. */
  onPress?(at: Point): void;
  onClick(at: Point): void;
  onDrag?(at: Point, from: { readonly start: Point; readonly last: Point }): void;
  onHover?(at: Point | undefined): void;
}

type Handlers = Record<
  "onPointerDown" | "onPointerMove" | "onPointerUp" | "onPointerLeave",
  (event: TargetedPointerEvent<HTMLElement>) => void
>;

/** A press that moves less than this many pixels is a click. */
const SLOP = { mouse: 4, touch: 10 };

function pointOf({ target, currentTarget, clientX, clientY, shiftKey }: Point): Point {
  return { target, currentTarget, clientX, clientY, shiftKey };
}

/** Tells clicks from drags. A finger that moves up or down is neither, because it is scrolling the page. */
export function useGestures({ onPress, onClick, onDrag, onHover }: Gestures): Handlers {
  const press = useRef<{ start: Point; last: Point; isDrag: boolean } | undefined>(undefined);
  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      press.current = { start: pointOf(event), last: pointOf(event), isDrag: false };
      onHover?.(undefined);
      if (event.pointerType !== "touch") onPress?.(event);
    },
    onPointerMove(event) {
      const [held, isTouch] = [press.current, event.pointerType === "touch"];
      if (!held) return isTouch ? undefined : onHover?.(event);
      if (!held.isDrag) {
        const [dx, dy] = [event.clientX - held.start.clientX, event.clientY - held.start.clientY];
        if (Math.hypot(dx, dy) < (isTouch ? SLOP.touch : SLOP.mouse)) return;
        if (isTouch && Math.abs(dy) > Math.abs(dx)) {
          press.current = undefined;
          return;
        }
      }
      press.current = { start: held.start, last: pointOf(event), isDrag: true };
      onDrag?.(event, held);
    },
    onPointerUp() {
      if (press.current?.isDrag === false) onClick(press.current.start);
      press.current = undefined;
    },
    // This also follows a cancellation, which is how the browser takes a touch over.
    onPointerLeave() {
      press.current = undefined;
      onHover?.(undefined);
    },
  };
}

/** How far across an element the pointer is, not counting a gutter at its left. */
export function shareUnder({ currentTarget, clientX }: Point, gutter = 0): number {
  const { left, width } = currentTarget.getBoundingClientRect();
  return Math.min(Math.max((clientX - left - gutter) / (width - gutter), 0), 1);
}

export const tickUnder = ({ times }: OpenRun, at: Point): number => times.at(shareUnder(at, GUTTER));

/** For a slider, whose value follows the pointer. */
export const useSliding = (moveTo: (at: Point) => void): Handlers =>
  useGestures({ onPress: moveTo, onClick: moveTo, onDrag: moveTo });

/** For a graph: a click moves the cursor, and a drag marks a range of time. */
export function useRangeSelection(run: OpenRun): Handlers {
  return useGestures({
    onClick: (at) => run.player.seekTime(tickUnder(run, at)),
    onDrag: (at, { start }) => run.selectRange({ from: tickUnder(run, start), to: tickUnder(run, at) }),
  });
}
