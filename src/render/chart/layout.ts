import type { ChartEdge, ChartGraph, ChartNode } from "./graph.ts";

// The phase chart rests in two states, and everything else happens on the way from one to the other. So those two
// are drawn as tall boxes with the rest in a column between them, and every edge is a straight line that crosses none.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface PlacedEdge extends ChartEdge {
  readonly start: Point;
  readonly end: Point;
}

export interface ChartLayout {
  readonly width: number;
  readonly height: number;
  readonly states: readonly (ChartNode & Box)[];
  readonly transitions: readonly PlacedEdge[];
}

const MARGIN = 4;
const PILLAR_WIDTH = 76;
const SPAN = 128;
const COLUMN_WIDTH = 124;
const COLUMN_X = MARGIN + PILLAR_WIDTH + SPAN;
const WIDTH = 2 * COLUMN_X + COLUMN_WIDTH;
/** Room for the arrow that marks the initial state. */
const TOP = 22;
const EDGE_PITCH = 39;
const GAP = { joined: 36, apart: 12 };

const joins = ({ from, to }: ChartEdge, a: string, b: string | undefined): boolean =>
  (from === a && to === b) || (from === b && to === a);

/** The states in an order that puts next to each other any two that share an edge. */
function chained(states: readonly ChartNode[], edges: readonly ChartEdge[]): ChartNode[] {
  const rest = new Set(states);
  const neighbours = ({ id }: ChartNode): ChartNode[] =>
    [...rest].filter((other) => edges.some((edge) => joins(edge, id, other.id)));
  const order: ChartNode[] = [];
  while (rest.size > 0) {
    const last = order.at(-1);
    const next = (last && neighbours(last)[0]) ?? [...rest].find((state) => neighbours(state).length < 2)!;
    rest.delete(next);
    order.push(next);
  }
  return order;
}

export function layOut(graph: ChartGraph): ChartLayout {
  return graph.states.length === 2 ? sideBySide(graph) : betweenPillars(graph);
}

function sideBySide({ states, transitions }: ChartGraph): ChartLayout {
  const height = EDGE_PITCH * transitions.length;
  const [left, right] = [MARGIN + COLUMN_WIDTH, WIDTH - MARGIN - COLUMN_WIDTH];
  return {
    width: WIDTH,
    height: TOP + height + MARGIN,
    states: states.map((state, i) => ({
      ...state,
      x: i === 0 ? MARGIN : right,
      y: TOP,
      width: COLUMN_WIDTH,
      height,
    })),
    transitions: transitions.map((edge, i) => {
      const y = TOP + 4.5 + (i + 0.5) * EDGE_PITCH;
      const [from, to] = edge.from === states[0]?.id ? [left, right] : [right, left];
      return { ...edge, start: { x: from, y }, end: { x: to, y } };
    }),
  };
}

function betweenPillars({ states, transitions }: ChartGraph): ChartLayout {
  const pillars = states.filter(({ id }) =>
    transitions.some(({ from, event }) => from === id && event === "job.counted"),
  );
  const column = chained(
    states.filter((state) => !pillars.includes(state)),
    transitions,
  );

  const boxes: (ChartNode & Box)[] = [];
  const lines: PlacedEdge[] = [];
  function connect(edge: ChartEdge, state: string, near: Point, far: Point): void {
    lines.push(edge.from === state ? { ...edge, start: near, end: far } : { ...edge, start: far, end: near });
  }

  let y = TOP;
  for (const [row, state] of column.entries()) {
    const sides = pillars.map(({ id }) => transitions.filter((edge) => joins(edge, state.id, id)));
    const height = EDGE_PITCH * Math.max(1, ...sides.map((edges) => edges.length));
    boxes.push({ ...state, x: COLUMN_X, y, width: COLUMN_WIDTH, height });
    for (const [side, edges] of sides.entries()) {
      const x = COLUMN_X + side * COLUMN_WIDTH;
      for (const [i, edge] of edges.entries()) {
        const level = y + 4.5 + (i + 0.5) * EDGE_PITCH;
        connect(edge, state.id, { x, y: level }, { x: x + (side === 0 ? -SPAN : SPAN), y: level });
      }
    }
    y += height;
    const link = transitions.find((edge) => joins(edge, state.id, column[row + 1]?.id));
    if (link) connect(link, state.id, { x: WIDTH / 2, y }, { x: WIDTH / 2, y: y + GAP.joined });
    if (row < column.length - 1) y += link ? GAP.joined : GAP.apart;
  }
  for (const [side, state] of pillars.entries()) {
    const x = side === 0 ? MARGIN : WIDTH - MARGIN - PILLAR_WIDTH;
    boxes.push({ ...state, x, y: TOP, width: PILLAR_WIDTH, height: y - TOP });
  }

  if (pillars.length !== 2 || lines.length !== transitions.length) {
    throw new Error("The chart no longer fits a column of states between two pillars.");
  }
  return { width: WIDTH, height: y + MARGIN, states: boxes, transitions: lines };
}
