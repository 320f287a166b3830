import type { Piscina } from "piscina";
import { defer, finalize, from, fromEvent, mergeMap, type Observable, of, takeUntil } from "rxjs";
import { threadPool } from "../thread-pool.ts";
import { failure, type RunResult, type Success } from "./run-result.ts";
import { choiceAt, type Sweep } from "./sweep.ts";
import type { RunRequest } from "./thread.ts";

/** Threads that perform runs. They start when first needed. */
export class Pool {
  private readonly piscina: Piscina<RunRequest, RunResult>;
  private running = 0;

  constructor(threads: number) {
    this.piscina = threadPool(threads);
  }

  get isBusy(): boolean {
    return this.running > 0;
  }

  /** A thread that dies, as when it runs out of memory, fails only its own run. */
  perform(sweep: Sweep, run: number, stored?: Success): Promise<RunResult> {
    const { grid, ...plan } = sweep.plan;
    const request = { ...sweep, plan, run, stored, ...choiceAt(grid, run) };
    this.running++;
    return this.piscina
      .run(request)
      .catch((error: unknown) => failure(run, error))
      .finally(() => this.running--);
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
