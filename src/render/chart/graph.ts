import { type Move, phaseChart } from "../../../machines/dispatchers/phases/chart.ts";
import type { ChartState } from "../../../machines/events.ts";

export interface ChartNode {
  readonly id: ChartState;
  readonly description: string;
  readonly initial: boolean;
  readonly final: boolean;
  /** The actions that run on entering it. */
  readonly entry: readonly string[];
}

export interface ChartEdge extends Move {
  /** Absent if the transition is taken at once. */
  readonly event?: string;
  readonly guard?: string;
}

export interface ChartGraph {
  readonly states: readonly ChartNode[];
  readonly transitions: readonly ChartEdge[];
}

export const edgeKey = ({ from, to, cause }: Move): string => `${from} ${cause} ${to}`;

const nameOf = (named: unknown): string =>
  typeof named === "string" ? named : (named as { type: string }).type;

/** The states and transitions of the dispatcher's XState definition, those taken by `always` included. */
export function chartGraph(): ChartGraph {
  const nodes = Object.values(phaseChart.root.states);
  return {
    states: nodes.map((node) => ({
      id: node.key as ChartState,
      description: node.description ?? node.key,
      initial: phaseChart.root.initial.target.includes(node),
      final: node.type === "final",
      entry: node.entry.map(nameOf),
    })),
    transitions: nodes
      .flatMap((node) => [...[...node.transitions.values()].flat(), ...(node.always ?? [])])
      .map(({ source, target, meta, eventType, guard }) => ({
        from: source.key as ChartState,
        to: target![0]!.key as ChartState,
        cause: (meta as Move).cause,
        event: eventType || undefined,
        guard: guard && nameOf(guard),
      })),
  };
}
