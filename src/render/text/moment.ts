import { formatMachines, machineSet } from "../../../machines/machine-set.ts";
import type { JobMoment, MachineMoment, Moment } from "../../analysis/moment.ts";
import { formatColumns, formatCount } from "../../base/format.ts";
import { classInWords, idInWords, precise, withUnit } from "../../base/ruler.ts";

const MOST_NAMED = 6;

type Section = readonly [label: string, lines: readonly string[]];

/** A moment for a person to read. A job stands as its id and the work it has left, and `*` marks one running. */
export function formatMoment(moment: Moment): string[] {
  const { seq, time, jobs, arriving, chart, machines } = moment;
  const inFlight = jobs.arrived - jobs.completed - jobs.rejected;
  const counts = Object.entries({ ...jobs, "in flight": inFlight }).map(
    ([name, count]) => `${formatCount(count)} ${name}`,
  );
  const isEmpty = (machine: MachineMoment): boolean => machine.jobs.length + machine.queues.length === 0;
  const emptyOnes = (up: boolean): string[] =>
    machineList(machines.filter((machine) => machine.up === up && isEmpty(machine)));

  const sections: Section[] = [
    ["Time", [`${time}, after event ${seq}${moment.ended ? "; the run has ended" : ""}`]],
    ["Jobs", [counts.join(", ") + (arriving === undefined ? "" : `; ${idInWords(arriving)} is arriving`)]],
    ["Chart", chart ? [chart.state + (chart.cause ? `, entered by ${chart.cause}` : "")] : []],
    ["Phase", phaseLines(moment)],
    ["Stack", chart ? stackLines(moment) : []],
    ...machines
      .filter((machine) => !isEmpty(machine))
      .map((machine): Section => [`Machine ${machine.machine}`, machineLines(machine, moment)]),
    ["Idle", emptyOnes(true)],
    ["Down", emptyOnes(false)],
  ];
  const width = sections.reduce((widest, [label]) => Math.max(widest, label.length), 9) + 2;
  return sections.flatMap(([label, lines]) =>
    lines.map((line, i) => (i === 0 ? label : "").padEnd(width) + line),
  );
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

function phaseLines({ phase, lastEnding, unit }: Moment): string[] {
  if (!phase) return [];
  const { index, start, level, estimate, ...weights } = phase;
  const ending = lastEnding ? `; phase ${lastEnding.phase} ended by ${lastEnding.ending}` : "";
  return [
    `${index}, since ${start}: level ${level}, T = ${withUnit(estimate, unit)}${ending}`,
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

function machineLines({ up, backlog, jobs, queues }: MachineMoment, { policy, unit }: Moment): string[] {
  const running = jobs.find((job) => job.running);
  const doing = running ? `running ${idInWords(running.id)}` : up ? "idle" : "down";
  const rows = queues.map((queue) => [
    `${policy === "b" ? "plan " : ""}${classInWords(queue.class ?? Infinity)}`,
    `load ${precise(queue.load)}, score ${precise(queue.score)}: ${some(queue.jobs, jobInWords)}`,
  ]);
  const outsideQueues = policy === "a" ? jobs.filter((job) => job.shelved) : jobs;
  if (outsideQueues.length > 0)
    rows.push([policy === "a" ? "shelved" : "jobs", some(outsideQueues, jobInWords)]);
  return [
    `${doing}; ${formatCount(jobs.length, "job")}, backlog ${withUnit(backlog, unit)}`,
    ...formatColumns(rows),
  ];
}

function jobInWords({ id, remaining, running }: JobMoment): string {
  return `${running ? "*" : ""}${idInWords(id)} (${precise(remaining)})`;
}

function some<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const named = items.slice(0, MOST_NAMED).map(show).join(", ");
  return items.length > MOST_NAMED ? `${named} and ${formatCount(items.length - MOST_NAMED)} more` : named;
}
