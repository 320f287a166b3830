import { formatMachines } from "../../../../machines/machine-set.ts";
import { formatCount, formatNumber } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import type { Measure } from "../../model/job-query.ts";
import type { Recording } from "../../model/recording.ts";
import type { OpenRun } from "../state/open-run.ts";

/** A column of the table of jobs. */
export interface JobColumn {
  readonly by: Measure;
  readonly title: string;
  readonly isText?: boolean;
  /** Lets a column leave itself out of a run in which it would say nothing. */
  isEmpty?(recording: Recording): boolean;
  cell(run: OpenRun, job: number): string;
}

const NONE = "–";

function figure(
  by: "flow" | "wait" | "size" | "slowdown" | "weight" | "processors" | "attempt",
  title: string,
  format: (value: number, run: OpenRun) => string,
): JobColumn {
  function cell(run: OpenRun, job: number): string {
    const value = run.recording.jobs[by][job]!;
    return Number.isNaN(value) ? NONE : format(value, run);
  }
  return { by, title, cell };
}

function text(by: Measure, title: string, cell: JobColumn["cell"]): JobColumn {
  return { by, title, isText: true, cell };
}

const duration = (ticks: number, run: OpenRun): string => run.duration(ticks);

function outcome({ recording: { jobs } }: OpenRun, job: number): string {
  if (jobs.outcome[job] === "rejected") return `rejected: ${jobs.reasons.get(job)}`;
  if (jobs.outcome[job] === "late") return "completed too late";
  return jobs.outcome[job] === "shelved" ? "shelved, completed" : jobs.outcome[job]!;
}

function machines({ recording }: OpenRun, job: number): string {
  const held = recording.machinesOf(job);
  return held.length > 0 ? formatMachines(held) : NONE;
}

export const PROCESSORS_COLUMN = figure("processors", "Processors", (count) => formatCount(count));

export const ATTEMPT_COLUMN = figure("attempt", "Attempt", String);

/** The columns that every model has, with a model's own after the times. */
export function jobColumns(machineTitle: string, ...own: JobColumn[]): JobColumn[] {
  return [
    figure("flow", "Flow", duration),
    figure("wait", "Wait", duration),
    figure("size", "Size", duration),
    figure("slowdown", "Slowdown", (slowdown) => formatNumber(slowdown)),
    ...own,
    {
      ...figure("weight", "Weight", (weight) => formatNumber(weight)),
      isEmpty: ({ jobs }) => !jobs.areWeighted,
    },
    text("outcome", "Outcome", outcome),
    {
      ...text("user", "User", ({ recording }, job) => printable(recording.jobs.user[job] ?? NONE)),
      isEmpty: ({ jobs }) => jobs.users.size === 0,
    },
    {
      ...text("machine", machineTitle, machines),
      isEmpty: ({ namesMachines }) => !namesMachines,
    },
    text("release", "Arrived", ({ ruler, recording }, job) => ruler.moment(recording.jobs.release[job]!)),
  ];
}
