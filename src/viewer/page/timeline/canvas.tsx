import { effect, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isPrinting } from "../state/printing.ts";

/** A canvas ready to draw on, in CSS pixels. */
export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
}

interface Props {
  /** Called again whenever a signal that it reads changes. It must be the same function on each render. */
  readonly paint: (surface: Surface) => void;
  readonly label: string;
}

/** A canvas that fills its parent. */
export function Canvas({ paint, label }: Props): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const size = useSignal({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (!isPrinting.peek())
        size.value = { width: entry!.contentRect.width, height: entry!.contentRect.height };
    });
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(
    () =>
      effect(() => {
        const canvas = ref.current;
        if (!canvas) return;
        const { width, height } = isPrinting.value ? canvas.getBoundingClientRect() : size.value;
        if (width < 1 || height < 1) return;
        canvas.width = Math.round(width * devicePixelRatio);
        canvas.height = Math.round(height * devicePixelRatio);
        const context = canvas.getContext("2d")!;
        context.scale(canvas.width / width, canvas.height / height);
        context.font = `11px ${getComputedStyle(canvas).fontFamily}`;
        context.textBaseline = "middle";
        paint({ context, width, height });
      }),
    [paint],
  );
  return <canvas ref={ref} role="img" aria-label={label} />;
}
