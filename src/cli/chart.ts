import { Command, Option } from "commander";
import { type ChartGraph, chartGraph } from "../render/chart/graph.ts";
import { layOut } from "../render/chart/layout.ts";
import { chartMermaid } from "../render/chart/mermaid.ts";
import { chartSvg } from "../render/chart/svg.ts";
import { jsonText, print } from "./shared/print.ts";

const WRITERS = {
  svg: (graph: ChartGraph): string => chartSvg(layOut(graph)),
  mermaid: chartMermaid,
  json: (graph: ChartGraph): string => jsonText(graph),
};

const EXAMPLES = `
Examples:
  flowshed chart --to svg > chart.svg
  flowshed chart --to json | jq '.transitions[].cause'`;

export const command = new Command("chart")
  .summary("print the dispatcher's phase chart")
  .description("Print the state chart that policies a and b run, from its XState definition.")
  .addOption(new Option("--to <format>", "the format").choices(Object.keys(WRITERS)).default("mermaid"))
  .addHelpText("after", EXAMPLES)
  .action(({ to }: { to: keyof typeof WRITERS }) => print(WRITERS[to](chartGraph())));
