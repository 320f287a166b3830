import { InputError } from "../../base/errors.ts";
import { describeRun, settingsAt } from "./grid.ts";
import { Pool } from "./pool.ts";
import type { Results } from "./results.ts";
import { isSuccess, modelOfSuccess, type RunResult, type Success } from "./run-result.ts";
import type { Sweep } from "./sweep.ts";

/**
 * A plan knows a trace by its bytes, but a corrected reader may find other jobs in the same bytes. So before a sweep
 * resumes, one stored run is tried again for each way in which it reads a trace.
 */
export async function refuseIfReadDifferently(sweep: Sweep, results: Results, folder: string): Promise<void> {
  const pool = new Pool(1);
  try {
    for (const stored of samplesOf(results)) {
      const fresh = await pool.perform(sweep, stored.run, stored);
      if (isRepeated(stored, fresh)) continue;
      const cause = isSuccess(fresh) ? "the trace is read differently." : fresh.error;
      throw new InputError(
        `${describeRun(sweep.plan.grid, stored.run)} does not give the result that is stored here: ${cause}`,
        "Start again in another folder, with --out. The stored results still open with --merge.",
        { file: folder },
      );
    }
  } finally {
    await pool.close();
  }
}

/** Each model uses other columns of a trace, and only the policy `recorded` uses the recorded starts. */
function samplesOf(results: Results): Iterable<Success> {
  const samples = new Map<string, Success>();
  for (const success of results.successes()) {
    const settings = settingsAt(results.plan.grid, success.run);
    const key = JSON.stringify([
      Object.entries(settings).filter(([name]) => name.startsWith("workload")),
      modelOfSuccess(success),
      settings["policy.name"] === "recorded",
      success.id === undefined,
    ]);
    if (!samples.has(key)) samples.set(key, success);
  }
  return samples.values();
}

/** A run that was stored without its id can only be checked by its figures. */
function isRepeated({ id, figures }: Success, fresh: RunResult): boolean {
  if (!isSuccess(fresh)) return false;
  if (id !== undefined) return fresh.id === id;
  return Object.entries(figures).every(([name, value]) => fresh.figures[name] === value);
}
