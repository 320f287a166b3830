import { Command } from "commander";
import { SECONDS_IN } from "../../machines/setup.ts";
import { formatDate } from "../base/dates.ts";
import { formatColumns, formatCount, formatDuration, formatNumber, formatShare } from "../base/format.ts";
import { printable } from "../base/printable.ts";
import { shortened } from "../base/shorten.ts";
import { isDate } from "../base/typed-time.ts";
import { type Inspection, inspect } from "../inputs/inspect.ts";
import { loadInput } from "../inputs/load.ts";
import { formatSections } from "../render/text/sections.ts";
import { TRACE_FORMATS } from "../workload/traces/formats.ts";
import type { SampleJob } from "../workload/traces/types.ts";
import { notice, print, printJson } from "./shared/print.ts";
import { addRunFlags, choiceFrom, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

const EXAMPLES = `
Examples:
  flowshed inspect trace.swf.gz
  flowshed inspect jobs.csv --columns release=queued,size=took --units size=ms
  TZ=UTC sacct -a -X -P -o JobID,Submit,ElapsedRaw,AllocTRES,Partition | flowshed inspect - --partitions`;

const LISTED_GROUPS = 8;
const TITLE_WIDTH = 10;
const LONGEST_SOURCE = 240;

export const command = new Command("inspect")
  .summary("show how a file is understood, without running it")
  .description(
    "Show how a file is understood: its format, columns, first jobs, counts, span, sizes, recorded waits and load.",
  )
  .argument("<input>", "a trace, scenario or log, or - for standard input")
  .option("--json", "print the findings as JSON")
  .addHelpText("after", EXAMPLES)
  .action(async (name: string, flags: RunFlags & { readonly json?: boolean }): Promise<void> => {
    const { settings } = await choiceFrom(flags);
    const inspection = inspect(await loadInput(name, traceOptionsFrom(flags)), settings);
    inspection.notices.forEach(notice);
    if (flags.json) printJson(inspection);
    else print(describe(inspection));
  });
addTraceFlags(addRunFlags(command, ["policy", "epsilon", "budget", "workBudget", "norm", "resolution"]));

function describe(inspection: Inspection): string {
  const hasJobs = inspection.jobs > 0;
  const lines = {
    Format: [titleOf(inspection)],
    Columns: formatColumns(Object.entries(inspection.columns)),
    First: inspection.firstJobs.flatMap((job) => firstJobLines(job, inspection)),
    Jobs: jobLines(inspection),
    Span: hasJobs ? [span(inspection)] : [],
    Sizes: hasJobs ? [spread(inspection.size, inspection)] : [],
    Weights: hasJobs ? [weights(inspection)] : [],
    Waits: waitLines(inspection),
    Machines: machineLines(inspection),
    Load: loadLines(inspection),
    Overlap: overlapLines(inspection),
  };
  return formatSections(
    Object.entries(lines).map(([title, text]) => ({ title, text: text.map(printable) })),
    TITLE_WIDTH,
  ).join("\n");
}

function titleOf({ format }: Inspection): string {
  return format === "scenario" || format === "log" ? `Flowshed ${format}` : TRACE_FORMATS[format].title;
}

function jobLines({ jobs, records, skipped, wideJobs, confinedJobs, processors }: Inspection): string[] {
  const widest = processors && processors.widest > 1 ? `, up to ${formatCount(processors.widest)}` : "";
  return [
    `${formatCount(jobs)} from ${formatCount(records, "record")}`,
    ...Object.entries(skipped).map(([cause, count]) => `${formatCount(count)} skipped: ${cause}`),
    ...(wideJobs > 0 ? [`${formatCount(wideJobs)} used several processors${widest}`] : []),
    ...(confinedJobs > 0 ? [`${formatCount(confinedJobs)} may run only on some machines`] : []),
  ];
}

/** The text that a job came from, and under it the job as it was understood. */
function firstJobLines(job: SampleJob, inspection: Inspection): string[] {
  const { release, processors, gpus, user, queue, weight, source = "" } = job;
  const length = (words: string, time: number | undefined): string | false =>
    time !== undefined && `${words} ${formatDuration(time, inspection.unit ?? undefined)}`;
  const since = (time: number | undefined): number | undefined => time && time - release;
  const date = dateOf(release, inspection);
  const facts = [
    date ? `released ${date} UTC` : `released at ${release}${inspection.unit ? ` ${inspection.unit}` : ""}`,
    length("held", since(job.eligible)),
    length("waited", since(job.recordedStart)),
    length("ran", job.size),
    length("asked for", job.requested),
    (processors > 1 || inspection.processors) && formatCount(processors, "processor"),
    gpus && formatCount(gpus, "GPU"),
    weight !== 1 && `weight ${formatNumber(weight)}`,
    user !== undefined && `user ${user}`,
    queue !== undefined && `queue ${queue}`,
  ];
  const text = source.replaceAll("\t", "  ");
  const shown = shortened(text, LONGEST_SOURCE);
  const place = `${inspection.format === "parquet" ? "row" : "line"} ${job.line}`;
  return [shown ? `${place}: ${shown}` : place, `  job ${job.id}: ${facts.filter(Boolean).join(", ")}`];
}

/** A time as a date, if the input's clock tells dates. */
function dateOf(time: number, { unit, clockStart = 0 }: Inspection): string | undefined {
  return unit && isDate(time + clockStart, unit)
    ? formatDate((time + clockStart) * SECONDS_IN[unit])
    : undefined;
}

function span(inspection: Inspection): string {
  const { unit } = inspection;
  const { min, max } = inspection.release;
  const numbers = `from ${formatNumber(min)} to ${formatNumber(max)}`;
  if (!unit) return `${formatNumber(max - min)} time units, ${numbers}`;
  const [from, to] = [min, max].map((time) => dateOf(time, inspection)?.replace(/\.\d+$/, ""));
  return `${formatDuration(max - min, unit)}, ${from && to ? `from ${from} to ${to} UTC` : `${numbers} ${unit}`}`;
}

function spread(lengths: Inspection["size"], { unit }: Inspection): string {
  const figures = ["min", "p50", "p95", "p99", "max", "mean"] as const;
  return figures.map((name) => `${name} ${formatDuration(lengths[name], unit ?? undefined)}`).join(", ");
}

function waitLines(inspection: Inspection): string[] {
  const { recordedWait } = inspection;
  return recordedWait
    ? [spread(recordedWait, inspection), `as recorded for ${formatCount(recordedWait.jobs, "job")}`]
    : [];
}

function weights({ weight: { min, max } }: Inspection): string {
  return min === max ? `all ${formatNumber(min)}` : `${formatNumber(min)} to ${formatNumber(max)}`;
}

function machineLines({ cluster }: Inspection): string[] {
  if (!cluster) return ["not stated; give --machines or --load"];
  const { machines, groups, slots } = cluster;
  const listed = groups.slice(0, LISTED_GROUPS).map(({ name, count }) => [formatCount(count), name]);
  const unlisted = groups.length - listed.length;
  return [
    formatCount(machines) +
      (slots ? `, with ${formatCount(slots, "slot")} each${groups.length > 0 ? "," : ""}` : "") +
      (groups.length > 0 ? ` in ${formatCount(groups.length, "group")}` : ""),
    ...formatColumns(listed, [0]),
    ...(unlisted > 0 ? [`and ${formatCount(unlisted)} more`] : []),
  ];
}

function loadLines({ busyMachines, offeredLoad, processors, cluster }: Inspection): string[] {
  if (busyMachines === 0) return [];
  const offered = (load: number | null): string => (load === null ? "" : `${formatShare(load)} offered: `);
  const inMachines = `${offered(offeredLoad)}work for ${formatNumber(busyMachines)} ${cluster?.slots ? "slots" : "machines"}`;
  if (!processors || (processors.widest === 1 && processors.offeredLoad === offeredLoad)) return [inMachines];
  const { busy, count } = processors;
  return [
    `${offered(processors.offeredLoad)}work for ${formatNumber(busy)}${count ? ` of ${formatCount(count)}` : ""} processors`,
    `${inMachines}, if each job takes only one`,
  ];
}

function overlapLines({ processors }: Inspection): string[] {
  if (!processors?.recordedPeak) return [];
  const { recordedPeak, count } = processors;
  const peak = `the record has up to ${formatCount(recordedPeak, "processor")} in use at once`;
  return [
    count && recordedPeak > count
      ? `${peak}, ${formatCount(recordedPeak - count)} more than the cluster has`
      : peak,
  ];
}
