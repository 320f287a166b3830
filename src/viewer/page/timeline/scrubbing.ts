import type { TargetedPointerEvent } from "preact";

type Handler = (event: TargetedPointerEvent<HTMLDivElement>) => void;

/** Handlers that tell how far across an element a press or a drag is, not counting a gutter at its left. */
export function scrubbing(
  gutter: number,
  onShare: (share: number) => void,
): { onPointerDown: Handler; onPointerMove: Handler } {
  const onPointerMove: Handler = ({ currentTarget, pointerId, clientX }) => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { left, width } = currentTarget.getBoundingClientRect();
    onShare(Math.min(Math.max((clientX - left - gutter) / (width - gutter), 0), 1));
  };
  const onPointerDown: Handler = (event) => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    onPointerMove(event);
  };
  return { onPointerDown, onPointerMove };
}
