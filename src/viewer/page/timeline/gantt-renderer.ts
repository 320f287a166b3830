import type { OpenRun } from "../state/open-run.ts";
import type { Surface } from "./canvas.tsx";
import type { Palette } from "./palette.ts";
import type { Box } from "./plot-area.ts";
import type { Rows } from "./rows.ts";

/** How a model's work is drawn in the Gantt chart, and found again under the pointer. */
export interface GanttRenderer {
  /** Whether each row is a machine that stands apart, can be chosen and can preempt. Otherwise the rows form one area. */
  readonly hasSeparateRows: boolean;
  /** Returns whether it had to summarise. */
  paint(surface: Surface, run: OpenRun, rows: Rows, palette: Palette): boolean;
  boxesOf(run: OpenRun, rows: Rows, job: number, x: (tick: number) => number): Box[];
  jobAt(run: OpenRun, rows: Rows, point: { machine: number; tick: number; y: number }): number | undefined;
}
