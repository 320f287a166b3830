import { Command, Option } from "commander";
import { type ChartName, chartsOf } from "../../machines/charts.ts";
import type { Setup } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { loadInput } from "../inputs/load.ts";
import { type ChartGraph, chartGraph, chartTitle } from "../render/chart/graph.ts";
import { layOut } from "../render/chart/layout.ts";
import { chartMermaid } from "../render/chart/mermaid.ts";
import { chartSvg } from "../render/chart/svg.ts";
import { prepare } from "../scenario/prepare.ts";
import { jsonText, print } from "./shared/print.ts";
import { addRunFlags, choiceFrom, type RunFlags } from "./shared/run-flags.ts";

interface Chart {
  readonly name: ChartName;
  readonly graph: ChartGraph;
}

const WRITERS = {
  svg: (charts: Chart[]): string =>
    chartSvg(charts.map(({ name, graph }) => ({ title: chartTitle(name), layout: layOut(graph) }))),
  mermaid: chartMermaid,
  json: (charts: Chart[]): string =>
    jsonText(Object.fromEntries(charts.map(({ name, graph }) => [name, graph]))),
};

const EXAMPLES = `
Examples:
  flowshed chart --to svg > chart.svg
  flowshed chart --to json | jq '.transitions[].cause'
  flowshed chart steady --policy round-robin:serve=codel    the charts of one run`;

export const command = addRunFlags(
  new Command("chart")
    .summary("print the phase chart, or the state charts of a run")
    .description(
      "Print the state chart that policies a and b run, or those of an input's run, from their XState definitions.",
    )
    .argument("[input]", "a scenario, trace or log")
    .addOption(new Option("--to <format>", "the format").choices(Object.keys(WRITERS)).default("mermaid")),
)
  .addHelpText("after", EXAMPLES)
  .action(chart);

async function chart(
  input: string | undefined,
  { to, ...flags }: RunFlags & { to: keyof typeof WRITERS },
): Promise<void> {
  if (input === undefined && Object.keys(flags).length > 0)
    throw new InputError(
      "These flags change a run, and no input is named.",
      "Name a scenario, a trace or a log.",
    );
  if (input === undefined && to === "json") return print(jsonText(chartGraph()));
  const names: ChartName[] = input === undefined ? ["phases"] : chartsOf(await setupOf(input, flags));
  if (names.length === 0)
    throw new InputError(
      "This run has no state chart.",
      "Policies a and b have one, as do serve=codel and the clients' throttle.",
    );
  print(WRITERS[to](names.map((name) => ({ name, graph: chartGraph(name) }))));
}

async function setupOf(input: string, flags: RunFlags): Promise<Setup> {
  const { settings, makePolicy } = await choiceFrom(flags);
  return prepare(await loadInput(input), settings, makePolicy?.()).setup;
}
