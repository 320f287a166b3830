import type { RunEvent } from "../../../../machines/events.ts";
import { isInput } from "../../../../machines/job.ts";
import { detailsInUnits } from "../../../../machines/job-details.ts";
import type { Setup } from "../../../../machines/setup.ts";
import type { Fold } from "../../../analysis/events/fold.ts";
import { type Availability, availabilityOf } from "../../../analysis/record/availability.ts";
import { CAUSES, type Cause, CauseFinder } from "../../../analysis/record/causes.ts";
import { type DayLimit, limitsOf } from "../../../analysis/record/limits.ts";
import { type Entry, type Kind, recordOf } from "../../../analysis/record/record.ts";
import { peaksOf, Walk } from "../../../analysis/record/walk.ts";
import { CAUSE_WORDS, groupInWords } from "../../../analysis/wording/site.ts";
import { formatCount } from "../../../base/format.ts";
import type { Ruler } from "../../../base/ruler.ts";
import { countUpTo } from "../../../base/search.ts";
import type { JobAccount } from "../lifecycle.ts";
import { Delays } from "./delays.ts";

/** A record is read as that of one pool of processors, in which every job kept its recorded start. */
export const isReadableRecord = ({ policy, groups, clients }: Setup): boolean =>
  policy.name === "recorded" && groups.length <= 1 && !clients?.retries;

interface Reading {
  readonly walk: Walk;
  readonly availability: Availability;
  readonly limits: readonly (readonly DayLimit[])[];
}

/**
 * Gives the waits of a `recorded` run the causes that `diagnose` finds. A cause depends on the whole day around it, so
 * this keeps every job, and must be given all the events before it is asked.
 */
export class RecordedWaits implements Fold {
  /** By job number. */
  private readonly entries: Entry[] = [];
  /** The tick of each event, by its number. */
  private readonly ticks: number[] = [];
  private reading: Reading | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly ruler: Ruler,
  ) {}

  add(event: RunEvent): void {
    const { ruler } = this;
    this.ticks.push(event.time);
    if (event.type !== "job.arrived") return;
    const details = isInput(event) ? detailsInUnits(event, ruler) : undefined;
    this.entries.push({ release: ruler.timeAt(event.time), size: ruler.units(event.size), details });
  }

  /** The account with its wait divided by cause. */
  explain(account: JobAccount): JobAccount {
    const { arrival, steps } = account;
    const opening = steps.find(({ kind }) => kind === "waited");
    if (!opening || !isInput(arrival)) return account;
    const parts = this.delaysOf(account).steps(this.ruler);
    const told = [{ ...opening, text: `${opening.text} ${this.caveat()}` }, ...parts];
    return {
      ...account,
      steps: steps.flatMap((step) => (step === opening ? told : step.kind === "waited" ? [] : step)),
    };
  }

  private delaysOf({ arrival, waitedTicks }: JobAccount): Delays {
    const { ruler } = this;
    this.reading ??= this.read();
    const { walk, availability, limits } = this.reading;
    const { jobs, timescale } = walk.record;
    const { kind, release, joined, start } = jobs.find(({ place }) => place === arrival.job)!;
    const finder = new CauseFinder(walk, availability, limits);
    const delays = new Delays();
    // The record has a clock of its own, and a job that was rejected waited for less time than it records.
    const tickOf = (time: number): number =>
      Math.min(ruler.tickAt(timescale.timeAt(time)), arrival.time + waitedTicks);
    const count = (cause: Cause, from: number, to: number, describe: () => string): void => {
      const time = tickOf(from);
      if (time >= tickOf(to)) return;
      const seq = countUpTo(this.ticks, time) - 1;
      delays.add(CAUSE_WORDS[cause].meaning, tickOf(to) - time, () => ({ seq, time, text: describe() }));
    };
    count("held", release, joined, () => `It became so at ${ruler.reading(timescale.timeAt(joined))}.`);
    const span = (from: number, to: number): void => {
      finder.moveTo(from);
      if (from < joined || from >= start) return;
      const cause = CAUSES[finder.causeOf(kind)]!;
      count(cause, from, to, () => this.describe(cause, kind, finder, from));
    };
    walk.run({ span }, finder.vacancy.cuts);
    return delays;
  }

  private read(): Reading {
    const { machines, added, gpus } = this.setup;
    const walk = new Walk(recordOf(() => this.entries, this.setup));
    const processors = machines - (added?.[0] ?? 0);
    const availability = availabilityOf(walk, { processors, gpus: gpus ?? peaksOf(walk).cluster.gpus });
    return { walk, availability, limits: limitsOf(walk, availability) };
  }

  private describe(cause: Cause, kind: Kind, finder: CauseFinder, time: number): string {
    const { walk, availability } = this.reading!;
    const { vacancy } = finder;
    const needed = `At this moment it needed ${formatCount(kind.width)}, with ${formatCount(Math.max(0, vacancy.idle))} idle.`;
    const at = (tick: number): string => this.ruler.reading(walk.record.timescale.timeAt(tick));
    switch (cause) {
      case "gpus":
        return `At this moment it needed ${formatCount(kind.gpus, "GPU")}, with ${formatCount(vacancy.gpus)} idle.`;
      case "unavailable": {
        const stall = availability.stalls.find(({ from, to }) => from <= time && time < to);
        if (stall)
          return `${needed} No job at all started between ${at(stall.from - 1)} and ${at(stall.to)}.`;
        const { from, to, capacity } = availability.days[vacancy.today]!;
        return `${needed} The record from ${at(from)} to ${at(to)} suggests that only ${formatCount(capacity)} were in service.`;
      }
      case "limited": {
        const { group, jobs, processors } = finder.limitOn(kind)!;
        const running = walk.running[group.index]!;
        const { from, to } = availability.days[vacancy.today]!;
        return (
          `At this moment ${groupInWords(group.key, group.name)} had ${formatCount(running.jobs, "job")} on ${formatCount(running.processors, "processor")}, and the job needed ${formatCount(kind.width)} more. ` +
          `From ${at(from)} to ${at(to)} that ${group.key} never had more than ${formatCount(jobs, "job")} or ${formatCount(processors, "processor")}, although its jobs waited while there was room.`
        );
      }
      case "unexplained":
        return `${needed} A reservation for a wider job, a dependency, memory or licences may be why.`;
      default:
        return needed;
    }
  }

  private caveat(): string {
    const { siteDetails, skipped } = this.setup.workload;
    const missing = [
      !siteDetails && "GPUs, queues or eligible times",
      skipped["still-running"] && "jobs that were still running",
    ].filter(Boolean);
    if (missing.length === 0) return "The causes are inferred from the record.";
    return `The causes are inferred from this log, which has no ${missing.join(", and no ")}. If the trace has them, flowshed diagnose on it counts them too.`;
  }
}
