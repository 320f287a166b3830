import { join } from "node:path";
import { Piscina } from "piscina";
import { defer, finalize, from, fromEvent, mergeMap, type Observable, of, takeUntil } from "rxjs";
import { PACKAGE_ROOT } from "../../io/shipped.ts";
import { failure, type RunResult } from "./run-result.ts";
import { choiceAt, type Sweep } from "./sweep.ts";
import type { Task } from "./thread.ts";

/** Threads that perform runs. They start when first needed. */
export class Pool {
  private readonly piscina: Piscina<Task, RunResult>;

  constructor(threads: number) {
    const filename = join(PACKAGE_ROOT, "dist/cli/thread.mjs");
    this.piscina = new Piscina({ filename, minThreads: 0, maxThreads: threads, idleTimeout: 60_000 });
  }

  /** A thread that dies, as when it runs out of memory, fails only its own run. */
  perform(sweep: Sweep, run: number): Promise<RunResult> {
    const { grid, ...plan } = sweep.plan;
    const task = { ...sweep, plan, run, ...choiceAt(grid, run) };
    return this.piscina.run(task).catch((error: unknown) => failure(run, error));
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}

/** The outcomes of runs on this machine, in the order in which they end. */
export function runLocally(
  sweep: Sweep,
  runs: readonly number[],
  threads: number,
  signal: AbortSignal,
): Observable<RunResult> {
  return defer(() => {
    const pool = new Pool(threads);
    return from(runs).pipe(
      mergeMap((run) => pool.perform(sweep, run), threads),
      takeUntil(signal.aborted ? of(0) : fromEvent(signal, "abort")),
      finalize(() => void pool.close()),
    );
  });
}
