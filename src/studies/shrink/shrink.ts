import { find, firstValueFrom, tap } from "rxjs";
import type { OwnPolicy } from "../../../machines/dispatchers/custom/own-policy.ts";
import type { RunEvent } from "../../../machines/events.ts";
import { isInput } from "../../../machines/job.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { simulateRun } from "../../engine/simulate.ts";
import { specOf } from "../../scenario/rerun.ts";
import type { Run } from "../../scenario/run.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { JobSpec } from "../../workload/workload.ts";
import { asRun, asScenario, type Case, caseOf } from "./case.ts";
import {
  fromZero,
  withFewerSlots,
  withoutGroups,
  withoutIdleLimits,
  withoutJobs,
  withoutMachines,
  withoutOutages,
  withoutRules,
} from "./cuts.ts";
import { describeGoal, type Goal, watcherFor } from "./goal.ts";
import { simplificationsFor, simplified } from "./simplifications.ts";

export const DEFAULT_EFFORT = 50_000_000;
/** The search starts from at most this many jobs: the last that arrived before the goal showed. */
const MOST_JOBS = 1_000_000;
/** What it costs to set up a run, and each machine of it, counted in events. */
const [RUN_COST, MACHINE_COST] = [200, 10];

const RULE_LISTS = ["limits", "capacity", "maintenance", "holds"] as const;

export interface SearchOptions {
  /** The most events to simulate in the search. It is a count and not a time, so that the result is repeatable. */
  readonly effort?: number;
  /** Gives each trial its own custom policy. */
  readonly makePolicy?: () => OwnPolicy;
  /** Awaited after each trial. */
  readonly onProgress?: (effortSpent: number) => void | Promise<void>;
}

/** A small scenario that still shows a goal. */
export interface Shrunk {
  readonly scenario: Scenario;
  /** Whether the search ran to its end, so that no one job, machine or outage can go. */
  readonly minimal: boolean;
  /** How many jobs had arrived when the whole run first showed the goal. */
  readonly jobsAtFirst: number;
}

/** Delta debugging: take away half of something, then a quarter, and so on, keeping each cut that still shows the goal. */
class Search {
  isExhausted = false;
  private spent = 0;
  /** The most pieces into which a pass divides what it works on. */
  private pieces = 8;

  constructor(
    public best: Case,
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly options: SearchOptions,
  ) {}

  /** Coarse cuts of every kind come before fine ones of any, since one machine fewer can make most jobs needless. */
  async minimise(): Promise<void> {
    for (;;) {
      const before = this.best;
      await this.pass(({ jobs }) => jobs.length, withoutJobs);
      await this.pass(
        ({ setup }) => setup.machines,
        (best, first, count) =>
          count < best.setup.machines ? withoutMachines(best, first, count) : undefined,
      );
      await this.pass(
        ({ setup }) => (setup.slots ?? 1) - 1,
        (best, _, count) => withFewerSlots(best, count),
      );
      await this.pass(({ setup }) => setup.outages.length, withoutOutages);
      for (const list of RULE_LISTS)
        await this.pass(({ setup }) => setup.site?.[list].length ?? 0, withoutRules(list));
      if (before === this.best) await this.simplify();
      if (before !== this.best) continue;
      const { jobs, setup } = this.best;
      const rules = RULE_LISTS.map((list) => setup.site?.[list].length ?? 0);
      if (
        this.isExhausted ||
        this.pieces >= Math.max(jobs.length, setup.machines, setup.outages.length, ...rules)
      )
        return;
      this.pieces *= 8;
    }
  }

  /** Makes the candidate the best, less the jobs that arrive too late to matter, if it shows the goal. */
  async accepts(candidate: Case): Promise<boolean> {
    const { jobs } = candidate;
    const origin = new Timescale(candidate.setup).originFor(jobs[0]?.release ?? 0);
    const setup = { ...withoutIdleLimits(candidate).setup, origin };
    const workload = { ...this.run.workload, jobs: () => jobs };
    let arrived = 0;
    this.spent += RUN_COST + MACHINE_COST * setup.machines + jobs.length / 8;
    const shown = await shows(
      { setup: asRun(setup), workload, custom: this.options.makePolicy?.(), notices: [] },
      this.goal,
      (event) => {
        this.spent++;
        if (event.type === "job.arrived" && isInput(event)) arrived++;
      },
    ).catch((error: unknown) => {
      // A cut can overflow the clock, leave a batch job no room, or trip a custom policy.
      if (error instanceof InputError) return false;
      throw error;
    });
    if (shown) this.best = withoutIdleLimits({ setup, jobs: jobs.slice(0, arrived) });
    await this.options.onProgress?.(Math.round(this.spent));
    return shown;
  }

  private async simplify(): Promise<void> {
    await this.attempt(withoutGroups(this.best));
    await this.attempt(fromZero(this.best));
    for (const simplification of simplificationsFor(this.best.setup)) {
      await this.pass(
        ({ jobs }) => jobs.length,
        (best, first, count) => simplified(best, simplification, first, count),
      );
    }
  }

  private async pass(
    lengthOf: (best: Case) => number,
    simplify: (best: Case, first: number, count: number) => Case | undefined,
  ): Promise<void> {
    for (let pieces = 1, size = Infinity; pieces <= this.pieces && size > 1; pieces *= 2) {
      size = Math.ceil(lengthOf(this.best) / pieces);
      for (let first = 0; first < lengthOf(this.best) && !this.isExhausted; ) {
        const length = lengthOf(this.best);
        await this.attempt(simplify(this.best, first, Math.min(size, length - first)));
        // After a removal, the next piece has moved to this index.
        if (lengthOf(this.best) === length) first += size;
      }
    }
  }

  private async attempt(candidate: Case | undefined): Promise<void> {
    this.isExhausted ||= this.spent >= (this.options.effort ?? DEFAULT_EFFORT);
    if (candidate && !this.isExhausted) await this.accepts(candidate);
  }
}

/** Simulates until the goal shows, or the run ends. */
async function shows(run: Run, goal: Goal, see: (event: RunEvent) => void): Promise<boolean> {
  const witness = await firstValueFrom(simulateRun(run).pipe(tap(see), find(watcherFor(goal, run.setup))));
  return witness !== undefined;
}

/** Reduces a run to a small case that still shows a goal. */
export async function shrinkRun(run: Run, goal: Goal, options: SearchOptions = {}): Promise<Shrunk> {
  const wanted = describeGoal(goal);
  const timescale = new Timescale(run.setup);
  const jobs: JobSpec[] = [];
  let jobsAtFirst = 0;
  const isShown = await shows(run, goal, (event) => {
    if (event.type !== "job.arrived" || !isInput(event)) return;
    jobsAtFirst++;
    if (jobs.push(specOf(event, timescale)) > MOST_JOBS) jobs.splice(0, MOST_JOBS / 2);
  });
  if (!isShown) {
    throw new InputError(
      `This run does not show ${wanted}.`,
      "flowshed run, with the same input and flags, says what it does show.",
    );
  }

  const search = new Search(caseOf(run.setup, jobs), run, goal, options);
  if (!(await search.accepts(search.best))) {
    throw new InputError(
      `The run shows ${wanted}, but its last ${formatCount(jobs.length, "job")} do not when run again.`,
      "Start from a shorter workload, or see that a custom policy keeps no state from one run to the next.",
    );
  }
  await search.minimise();
  return { scenario: asScenario(search.best), minimal: !search.isExhausted, jobsAtFirst };
}
