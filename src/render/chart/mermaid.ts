import type { ChartGraph } from "./graph.ts";

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function linesOf({ states, transitions }: ChartGraph): string[] {
  return [
    ...states.map(({ id, description }) => `state "${description}" as ${id}`),
    ...states.filter((state) => state.initial).map(({ id }) => `[*] --> ${id}`),
    ...transitions.map(({ from, to, cause }) => `${from} --> ${to}: ${cause}`),
    ...states.filter((state) => state.final).map(({ id }) => `${id} --> [*]`),
  ];
}

/** Several charts make one diagram, in which each is a composite state. */
export function chartMermaid(
  charts: readonly { readonly name: string; readonly graph: ChartGraph }[],
): string {
  const lines = charts.flatMap(({ name, graph }) =>
    charts.length === 1 ? linesOf(graph) : [`state ${name} {`, ...indented(linesOf(graph)), "}"],
  );
  return ["stateDiagram-v2", ...indented(lines)].join("\n");
}
