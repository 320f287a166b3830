import type { Highs } from "highs";
import { InputError } from "../../base/errors.ts";

/** A column's nonzero coefficients. */
export type Entries = readonly (readonly [row: number, value: number])[];

let solver: Promise<Highs> | undefined;

/** Minimise cost·x, with each row at most its limit and each x between 0 and its own. */
export class Program {
  private readonly limits: number[] = [];
  private readonly columns: { readonly cost: number; readonly most: number; readonly entries: Entries }[] =
    [];

  /** Returns the row's number. */
  addRow(limit: number): number {
    return this.limits.push(limit) - 1;
  }

  addColumn(cost: number, most: number, entries: Entries): void {
    this.columns.push({ cost, most, entries });
  }

  /**
   * A lower bound on the minimum. Any dual prices give one, so it is computed here from the solver's prices,
   * and is valid even where the solver's tolerances made them inexact.
   */
  async leastCost(seconds: number): Promise<number> {
    const prices = (await this.duals(seconds)).map((dual) => (dual < 0 ? -dual : 0));
    let bound = this.limits.reduce((sum, limit, row) => sum - prices[row]! * limit, 0);
    for (const { cost, most, entries } of this.columns) {
      const reduced = entries.reduce((sum, [row, value]) => sum + prices[row]! * value, cost);
      bound += Math.min(reduced, 0) * most;
    }
    return bound;
  }

  private async duals(seconds: number): Promise<Float64Array> {
    const { limits, columns } = this;
    // The package's types describe its CommonJS build, whose default export lies one level deeper.
    solver ??= import("highs").then(({ default: load }) => (load as unknown as typeof load.default)());
    const shape = { numRows: limits.length, numCols: columns.length };
    const starts = [0];
    for (const { entries } of columns) starts.push(starts.at(-1)! + entries.length);
    const entries = columns.flatMap((column) => column.entries);
    const data = {
      ...shape,
      colCost: columns.map(({ cost }) => cost),
      colLower: columns.map(() => 0),
      colUpper: columns.map(({ most }) => most),
      rowLower: limits.map(() => -Infinity),
      rowUpper: limits,
      matrix: {
        ...shape,
        format: "csc" as const,
        starts,
        indices: entries.map(([row]) => row),
        // The solver refuses coefficients from 10^15 up.
        values: entries.map(([, value]) => Math.min(value, 1e12)),
      },
    };
    const highs = await solver;
    return highs.withModel(data, (model) => {
      model.options.set({ output_flag: false, solver: "ipm", run_crossover: "off", time_limit: seconds });
      const { modelStatus } = model.run();
      const { rowDual } = model.getSolution();
      const status = Object.entries(highs.constants.modelStatus).find(
        ([, code]) => code === modelStatus,
      )?.[0];
      // "unknown" is an optimum found only roughly, and rough prices still give a bound.
      const isSolved = status === "optimal" || status === "unknown";
      if (isSolved && rowDual.length === limits.length && rowDual.every(Number.isFinite)) return rowDual;
      // Prices from a solve that timed out would give a bound too, but a different one on each run.
      throw new InputError(
        status === "timeLimit"
          ? `The linear program was not solved within ${seconds} s, which is the limit.`
          : `The linear program was not solved: HiGHS ended with the status ${status}.`,
        "Use fewer jobs, or leave it out: the other bounds need no solver.",
      );
    });
  }
}
