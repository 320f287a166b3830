import { type ChartName, chartMachine } from "../../../machines/charts.ts";
import { THRESHOLD_CHARTS } from "../../../machines/threshold-charts.ts";

export interface ChartNode {
  readonly id: string;
  readonly description: string;
  readonly initial: boolean;
  readonly final: boolean;
  /** The actions that run on entering it. */
  readonly entry: readonly string[];
}

export interface ChartEdge {
  readonly from: string;
  readonly to: string;
  readonly cause: string;
  /** Absent if the transition is taken at once. */
  readonly event?: string;
  readonly guard?: string;
}

export interface ChartGraph {
  readonly states: readonly ChartNode[];
  readonly transitions: readonly ChartEdge[];
}

export const edgeKey = ({ from, to, cause }: ChartEdge): string => `${from} ${cause} ${to}`;

export const chartTitle = (name: ChartName): string =>
  name === "phases" ? "The dispatcher's phase chart" : `${THRESHOLD_CHARTS[name].title}'s state chart`;

const nameOf = (named: unknown): string =>
  typeof named === "string" ? named : (named as { type: string }).type;

/** The states and transitions of a chart's XState definition, those taken by `always` included. */
export function chartGraph(name: ChartName = "phases"): ChartGraph {
  const { root } = chartMachine(name);
  const nodes = Object.values(root.states);
  return {
    states: nodes.map((node) => ({
      id: node.key,
      description: node.description ?? node.key,
      initial: root.initial.target.includes(node),
      final: node.type === "final",
      entry: node.entry.map(nameOf),
    })),
    transitions: nodes
      .flatMap((node) => [...[...node.transitions.values()].flat(), ...(node.always ?? [])])
      .map(({ source, target, meta, eventType, guard }) => ({
        from: source.key,
        to: target![0]!.key,
        cause: (meta as Pick<ChartEdge, "cause">).cause,
        event: eventType || undefined,
        guard: guard && nameOf(guard),
      })),
  };
}
