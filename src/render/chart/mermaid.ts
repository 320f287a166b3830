import type { ChartGraph } from "./graph.ts";

export function chartMermaid({ states, transitions }: ChartGraph): string {
  const lines = [
    ...states.map(({ id, description }) => `state "${description}" as ${id}`),
    ...states.filter((state) => state.initial).map(({ id }) => `[*] --> ${id}`),
    ...transitions.map(({ from, to, cause }) => `${from} --> ${to}: ${cause}`),
    ...states.filter((state) => state.final).map(({ id }) => `${id} --> [*]`),
  ];
  return ["stateDiagram-v2", ...lines.map((line) => `  ${line}`)].join("\n");
}
