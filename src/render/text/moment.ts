import { formatMachines, machineSet } from "../../../machines/machine-set.ts";
import type { JobMoment, MachineMoment, Moment } from "../../analysis/state/moment.ts";
import type { PartitionMoment, RunningMoment, WaitingMoment } from "../../analysis/state/partition-moment.ts";
import { STATE_IN_WORDS } from "../../analysis/wording/vocabulary.ts";
import { formatCount, formatDuration } from "../../base/format.ts";
import { classInWords, idInWords, precise, type Ruler, withUnit } from "../../base/ruler.ts";
import { hanging, WIDTH } from "./wrap.ts";

const MOST_NAMED = 6;

/** A line may be a row: a label of its own, and text beside that. */
type Line = string | readonly [label: string, ...text: string[]];

export type Section = readonly [label: string, lines: readonly Line[]];

/** Labels in one column, and text wrapped beside them. */
export function formatSections(sections: readonly Section[], width = WIDTH): string[] {
  const indent = sections.reduce((widest, [label]) => Math.max(widest, label.length), 9) + 2;
  return sections.flatMap(([label, lines]) => {
    const inner = lines.reduce(
      (widest, line) => (typeof line === "string" ? widest : Math.max(widest, line[0].length + 2)),
      0,
    );
    return lines
      .flatMap((line) =>
        typeof line === "string"
          ? hanging("", [line], width - indent)
          : hanging(line[0].padEnd(inner), line.slice(1), width - indent),
      )
      .map((line, i) => (i === 0 ? label : "").padEnd(indent) + line);
  });
}

export function formatMoment(moment: Moment, ruler: Ruler, width = WIDTH): string[] {
  return formatSections(sectionsOf(moment, ruler), width);
}

/** A moment for a person to read. A job stands as its id and the work it has left, and `*` marks one running. */
export function sectionsOf(moment: Moment, ruler: Ruler): Section[] {
  const { seq, time, jobs, arriving, chart, machines, partitions = [] } = moment;
  const inFlight = jobs.arrived - jobs.completed - jobs.rejected;
  const counts = Object.entries({ ...jobs, "in flight": inFlight }).map(
    ([name, count]) => `${formatCount(count)} ${name}`,
  );
  const isEmpty = (machine: MachineMoment): boolean => machine.jobs.length + machine.queues.length === 0;
  const emptyOnes = (up: boolean): string[] =>
    machineList(machines.filter((machine) => machine.up === up && isEmpty(machine)));

  return [
    [
      "Time",
      [
        `${ruler.reading(time)}${ruler.hasDates ? " UTC" : ""}, after event ${seq}${moment.ended ? "; the run has ended" : ""}`,
      ],
    ],
    ["Jobs", [counts.join(", ") + (arriving === undefined ? "" : `; ${idInWords(arriving)} is arriving`)]],
    [
      "Chart",
      chart ? [STATE_IN_WORDS[chart.state] + (chart.cause ? `; entered by ${chart.cause}` : "")] : [],
    ],
    ["Phase", phaseLines(moment, ruler)],
    ["Stack", chart ? stackLines(moment) : []],
    ...machines
      .filter((machine) => !isEmpty(machine))
      .map((machine): Section => [`Machine ${machine.machine}`, machineLines(machine, moment)]),
    ...partitions.map(
      (partition): Section => [
        partitions.length > 1 ? `Partition ${partition.partition}` : "Cluster",
        partitionLines(partition, ruler),
      ],
    ),
    ["Idle", emptyOnes(true)],
    ["Down", emptyOnes(false)],
  ];
}

/** A large cluster cut down to the machines that an event is about. */
export function narrowed(moment: Moment, machines: readonly (number | undefined)[]): Moment {
  if (moment.machines.length <= 8) return moment;
  return { ...moment, machines: moment.machines.filter(({ machine }) => machines.includes(machine)) };
}

function machineList(machines: readonly MachineMoment[]): string[] {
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

function machineLines({ up, backlog, jobs, queues }: MachineMoment, { policy, unit }: Moment): Line[] {
  const running = jobs.find((job) => job.running);
  const doing = running ? `running ${idInWords(running.id)}` : up ? "idle" : "down";
  const rows = queues.map(
    (queue): Line => [
      `${policy === "b" ? "plan " : ""}${classInWords(queue.class ?? Infinity)}`,
      `load ${precise(queue.load)}, score ${precise(queue.score)}: ${some(queue.jobs, jobInWords)}`,
    ],
  );
  const outsideQueues = policy === "a" ? jobs.filter((job) => job.shelved) : jobs;
  if (outsideQueues.length > 0)
    rows.push([
      policy === "a" ? "shelved" : policy === "b" ? "real jobs" : "jobs",
      some(outsideQueues, jobInWords),
    ]);
  return [
    `${doing}; ${formatCount(jobs.length, "job")}, ${policy === "b" ? "real " : ""}backlog ${withUnit(backlog, unit)}`,
    ...rows,
  ];
}

function partitionLines(
  { name, processors, running, queue, reservation }: PartitionMoment,
  ruler: Ruler,
): Line[] {
  const inUse = running.reduce((sum, job) => sum + job.processors, 0);
  const need = (job: RunningMoment | WaitingMoment): string =>
    `${idInWords(job.id)}: ${formatCount(job.processors, "processor")}`;
  const runs = (job: RunningMoment): string => `${need(job)} until ${ruler.reading(job.expectedEnd)} at most`;
  const waits = (job: WaitingMoment): string =>
    `${need(job)} for ${formatDuration(job.requested, ruler.unit)}${job.reserved === undefined ? "" : `, due by ${ruler.reading(job.reserved)}`}`;
  const rows: Exclude<Line, string>[] = [
    ["running", ...firstFew(running, runs)],
    ["waiting", ...firstFew(queue, waits)],
    [
      "spare",
      reservation
        ? `${formatCount(reservation.extra, "processor")}, once ${idInWords(reservation.id)} starts`
        : "",
    ],
  ];
  return [
    `${name === undefined ? "" : `${idInWords(name)}: `}${formatCount(inUse)} of ${formatCount(processors, "processor")} in use; ` +
      `${formatCount(running.length)} running, ${formatCount(queue.length)} waiting`,
    ...rows,
  ];
}

function jobInWords({ id, remaining, running }: JobMoment): string {
  return `${running ? "*" : ""}${idInWords(id)} (${precise(remaining)})`;
}

function firstFew<Item>(items: readonly Item[], show: (item: Item) => string): string[] {
  const named = items.slice(0, MOST_NAMED).map(show);
  return items.length > MOST_NAMED ? [...named, `and ${formatCount(items.length - MOST_NAMED)} more`] : named;
}

function some<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const words = firstFew(items, show);
  return [words.slice(0, MOST_NAMED).join(", "), ...words.slice(MOST_NAMED)].join(" ");
}
