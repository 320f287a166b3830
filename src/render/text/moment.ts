import { formatMachines, machineSet } from "../../../machines/machine-set.ts";
import {
  THRESHOLD_CHART_NAMES,
  THRESHOLD_CHARTS,
  type ThresholdChartName,
} from "../../../machines/threshold-charts.ts";
import type { JobMoment, MachineMoment } from "../../analysis/state/machine-moment.ts";
import type { Moment } from "../../analysis/state/moment.ts";
import { STATE_IN_WORDS } from "../../analysis/wording/vocabulary.ts";
import { formatCount } from "../../base/format.ts";
import { classInWords, idInWords, precise, type Ruler, withUnit } from "../../base/ruler.ts";
import { partitionLines, siteSections } from "./batch-moment.ts";
import { firstFew, MOST_NAMED } from "./first-few.ts";
import { type Definition, type Entry, type MomentSection, wrapEntries } from "./moment-section.ts";
import { formatSections } from "./sections.ts";
import { WIDTH } from "./wrap.ts";

const LEAST_TITLE_WIDTH = 9;

/** Draws a moment for a person to read, after any `leading` sections of the caller's. */
export function formatMoment(
  moment: Moment,
  ruler: Ruler,
  width = WIDTH,
  leading: readonly MomentSection[] = [],
): string[] {
  const sections = [...leading, ...sectionsOf(moment, ruler)].filter(({ text }) => text.length > 0);
  const titleWidth = sections.reduce(
    (widest, { title }) => Math.max(widest, title.length),
    LEAST_TITLE_WIDTH,
  );
  const indent = titleWidth + 2;
  return formatSections(
    sections.map(({ title, text }) => ({ title, text: wrapEntries(text, width - indent) })),
    indent,
  );
}

/** A job is shown as its id and the work that it has left, and `*` marks one that is running. */
function sectionsOf(moment: Moment, ruler: Ruler): MomentSection[] {
  const { seq, time, jobs, arriving, chart, machines, partitions = [] } = moment;
  const inFlight = jobs.arrived - jobs.completed - jobs.rejected;
  const counts = Object.entries({ ...jobs, "in flight": inFlight }).map(
    ([name, count]) => `${formatCount(count)} ${name}`,
  );
  const isEmpty = (machine: MachineMoment): boolean => machine.jobs.length + machine.queues.length === 0;
  const emptyOnes = (up: boolean): string[] =>
    machineList(machines.filter((machine) => machine.up === up && isEmpty(machine)));
  const when = `${ruler.reading(time)}${ruler.hasDates ? " UTC" : ""}, after event ${seq}`;

  return [
    { title: "Time", text: [when + (moment.ended ? "; the run has ended" : "")] },
    {
      title: "Jobs",
      text: [counts.join(", ") + (arriving === undefined ? "" : `; ${idInWords(arriving)} is arriving`)],
    },
    {
      title: "Chart",
      text: chart ? [STATE_IN_WORDS[chart.state] + (chart.cause ? `; entered by ${chart.cause}` : "")] : [],
    },
    ...THRESHOLD_CHART_NAMES.map((name) => ({
      title: THRESHOLD_CHARTS[name].title,
      text: chartLines(moment, name),
    })),
    { title: "Phase", text: phaseLines(moment, ruler) },
    { title: "Stack", text: chart ? stackLines(moment) : [] },
    ...machines
      .filter((machine) => !isEmpty(machine))
      .map((machine) =>
        moment.slots === undefined
          ? { title: `Machine ${machine.machine}`, text: machineLines(machine, moment) }
          : {
              title: moment.policy === "shared-queue" ? "Servers" : `Server ${machine.machine}`,
              text: serverLines(machine, moment.slots),
            },
      ),
    ...partitions.map((partition) => ({
      title: partitions.length > 1 ? `Partition ${partition.partition}` : "Cluster",
      text: partitionLines(partition, ruler),
    })),
    ...(moment.site ? siteSections(moment.site, ruler) : []),
    { title: "Idle", text: emptyOnes(true) },
    { title: "Down", text: emptyOnes(false) },
  ];
}

/** Cuts a large cluster down to the machines that an event is about. */
export function narrowed(moment: Moment, machines: readonly (number | undefined)[]): Moment {
  if (moment.machines.length <= 8) return moment;
  return { ...moment, machines: moment.machines.filter(({ machine }) => machines.includes(machine)) };
}

function machineList(machines: readonly Pick<MachineMoment, "machine">[]): string[] {
  if (machines.length === 0) return [];
  const numbers = formatMachines(machineSet(machines.map(({ machine }) => machine)));
  return [`machine${machines.length === 1 ? "" : "s"} ${numbers}`];
}

function phaseLines({ phase, lastEnding, unit }: Moment, ruler: Ruler): string[] {
  if (!phase) return [];
  const { index, start, level, estimate, ...weights } = phase;
  const ending = lastEnding ? `; phase ${lastEnding.phase} ended by ${lastEnding.ending}` : "";
  return [
    `${index}, since ${ruler.reading(start)}: level ${level}, T = ${withUnit(estimate, unit)}${ending}`,
    Object.entries(weights)
      .map(([name, weight]) => `${name} ${precise(weight)}`)
      .join(", "),
  ];
}

function stackLines({ stack }: Moment): string[] {
  if (stack.length === 0) return ["empty"];
  return stack.toReversed().map(({ phase, level, weight, jobs }) => {
    const unfinished = jobs.length === 0 ? "none unfinished" : `unfinished: ${some(jobs, idInWords)}`;
    return `phase ${phase}, level ${level}, weight ${precise(weight)}; ${unfinished}`;
  });
}

function machineLines({ up, backlog, jobs, queues }: MachineMoment, { policy, unit }: Moment): Entry[] {
  const running = jobs.find((job) => job.running);
  const doing = running ? `running ${idInWords(running.id)}` : up ? "idle" : "down";
  const rows = queues.map(
    (queue): Definition => ({
      term: `${policy === "b" ? "plan " : ""}${classInWords(queue.class ?? Infinity)}`,
      lines: [`load ${precise(queue.load)}, score ${precise(queue.score)}: ${some(queue.jobs, jobInWords)}`],
    }),
  );
  const outsideQueues = policy === "a" ? jobs.filter((job) => job.shelved) : jobs;
  if (outsideQueues.length > 0)
    rows.push({
      term: policy === "a" ? "shelved" : policy === "b" ? "real jobs" : "jobs",
      lines: [some(outsideQueues, jobInWords)],
    });
  return [
    `${doing}; ${formatCount(jobs.length, "job")}, ${policy === "b" ? "real " : ""}backlog ${withUnit(backlog, unit)}`,
    ...rows,
  ];
}

function serverLines({ up, jobs }: MachineMoment, slots: number): Entry[] {
  const started = jobs.filter(({ slot }) => slot !== undefined);
  const waiting = jobs.filter(({ slot }) => slot === undefined);
  const row = (term: string, listed: readonly JobMoment[]): Definition[] =>
    listed.length > 0 ? [{ term, lines: [some(listed, jobInWords)] }] : [];
  return [
    `${up ? "" : "down; "}${formatCount(started.length)} of ${formatCount(slots, "slot")} in use, ${formatCount(waiting.length)} waiting`,
    ...row(up ? "running" : "paused", started),
    ...row("waiting", waiting),
  ];
}

/** A chart is mentioned only while it is out of its first state. */
function chartLines({ charts = [] }: Moment, name: ThresholdChartName): string[] {
  const tripped = THRESHOLD_CHARTS[name].states[1].name;
  const moved = charts.filter(({ chart, state }) => chart === name && state === tripped);
  if (moved.length === 0) return [];
  const where = machineList(moved.flatMap(({ machine }) => (machine === undefined ? [] : [{ machine }])));
  return [[tripped, ...where].join(" on ")];
}

function jobInWords({ id, remaining, running }: JobMoment): string {
  return `${running ? "*" : ""}${idInWords(id)} (${precise(remaining)})`;
}

function some<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const words = firstFew(items, show);
  return [words.slice(0, MOST_NAMED).join(", "), ...words.slice(MOST_NAMED)].join(" ");
}
