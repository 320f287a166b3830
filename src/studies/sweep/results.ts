import type { Model } from "../../../machines/models.ts";
import { formatCount } from "../../base/format.ts";
import { describeRun, runCount, seedCount, valuesAt } from "./grid.ts";
import type { Plan } from "./plan.ts";
import {
  type Figure,
  isFailure,
  isSuccess,
  lacks,
  modelOfSuccess,
  type RunResult,
  type Success,
} from "./run-result.ts";
import { type Estimate, estimate } from "./statistics.ts";

/** The runs that differ only in their seed. */
export interface Point {
  /** The value of each axis but the seed. */
  readonly values: readonly unknown[];
  /** How many of them succeeded. */
  readonly runs: number;
  /** Undefined if a run lacks the figure, since a mean over some seeds would be taken for one over all. */
  estimate(figure: Figure): Estimate | undefined;
}

/** What is known of a sweep's runs. Nothing that it returns depends on the order in which they were added. */
export class Results {
  private readonly byRun: (RunResult | undefined)[];

  constructor(readonly plan: Plan) {
    this.byRun = Array.from({ length: runCount(plan.grid) });
  }

  get runs(): number[] {
    return [...this.byRun.keys()];
  }

  /** The model of each run that succeeded. */
  models(): Model[] {
    return this.successes().map(modelOfSuccess);
  }

  /** Whether any run has clients, so that reports lead with its requests. */
  get hasClients(): boolean {
    return this.successes().some(({ figures }) => "requests.count" in figures);
  }

  /** A success replaces a failure, and nothing replaces a success. */
  add(outcome: RunResult): void {
    if (!this.hasSucceeded(outcome.run)) this.byRun[outcome.run] = outcome;
  }

  hasSucceeded(run: number): boolean {
    return isSuccess(this.byRun[run]);
  }

  missing(): number[] {
    return this.runs.filter((run) => !this.byRun[run]);
  }

  outcomes(runs = this.runs): RunResult[] {
    return runs.flatMap((run) => this.byRun[run] ?? []);
  }

  points(): Point[] {
    const { grid } = this.plan;
    const seeds = seedCount(grid);
    return Array.from({ length: this.byRun.length / seeds }, (_, point) => {
      const successes = this.byRun.slice(point * seeds, (point + 1) * seeds).filter(isSuccess);
      return {
        values: valuesAt(grid, point * seeds).slice(0, -1),
        runs: successes.length,
        estimate: (figure) =>
          successes.some((success) => lacks(success, figure))
            ? undefined
            : estimate(successes.flatMap(({ figures }) => figures[figure] ?? [])),
      };
    });
  }

  successes(): Success[] {
    return this.byRun.filter(isSuccess);
  }

  /** A sentence for each different error. */
  failures(runs = this.runs): string[] {
    const byError = new Map<string, { first: number; count: number }>();
    for (const { run, error } of this.outcomes(runs).filter(isFailure)) {
      const { first, count } = byError.get(error) ?? { first: run, count: 0 };
      byError.set(error, { first, count: count + 1 });
    }
    return [...byError].map(([error, { first, count }]) => {
      const others = count > 1 ? ` and ${formatCount(count - 1, "other")}` : "";
      return `${describeRun(this.plan.grid, first)}${others} failed: ${error}`;
    });
  }
}
