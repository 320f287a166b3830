import { Observable } from "rxjs";
import { type InspectionEvent, type Observer, toObserver } from "xstate";
import { ClockOverflow, IllegalMove } from "../../machines/errors.ts";
import type { RunEvent } from "../../machines/events.ts";
import type { Job } from "../../machines/job.ts";
import { InputError } from "../base/errors.ts";
import { printable } from "../base/printable.ts";
import { overflowError, type Run } from "../scenario/run.ts";
import { jobFeed } from "./job-feed.ts";
import { Simulation } from "./simulation.ts";

/** `interrupt` may read a clock, which would slow a fast run if it were done at every step. */
const STEPS_PER_SLICE = 128;
const SLICES_PER_PACE = 16;

export interface Pacing {
  /**
   * Awaited after every few thousand events. RxJS has no back-pressure, so this is how a slow
   * subscriber holds the stream back.
   */
  readonly pace?: () => Promise<unknown> | undefined;
  /**
   * Called every hundred steps or so, for a run whose steps may be slow. The run waits for any promise that it returns.
   * This does not move the moments of `pace`, so whatever is written at those stays the same from run to run.
   */
  readonly interrupt?: () => Promise<unknown> | undefined;
}

export interface Inspecting {
  /** Gets XState's inspection events for every actor of the run, with snapshots and messages as plain data. */
  readonly inspect?: Observer<InspectionEvent> | ((event: InspectionEvent) => void);
}

/** The events of a run. Each subscription simulates it afresh; without `pace`, before `subscribe` returns. */
export function simulateRun(run: Run, options: Pacing & Inspecting = {}): Observable<RunEvent> {
  const { pace, interrupt, inspect } = options;
  return new Observable((subscriber) => {
    let simulation: Simulation | undefined;

    async function drive(): Promise<void> {
      try {
        simulation = new Simulation(
          run.setup,
          (event) => subscriber.next(event),
          run.custom,
          inspect && toObserver(inspect).next,
        );
        const runSlice = slicer(simulation, jobFeed(run), subscriber);
        for (let slices = 1; runSlice(); slices++) {
          const pause = interrupt?.();
          if (pause) await pause;
          if (pace && slices % SLICES_PER_PACE === 0) await pace();
        }
        subscriber.complete();
      } catch (error) {
        subscriber.error(explain(error, run, simulation));
      }
    }

    void drive();
  });
}

/** Returns a function that takes a slice of steps, and says whether there are more to take. */
function slicer(
  simulation: Simulation,
  nextJob: () => Job | undefined,
  subscriber: { readonly closed: boolean },
): () => boolean {
  let job = nextJob();
  return () => {
    for (let steps = 0; steps < STEPS_PER_SLICE; steps++) {
      const outcome = simulation.step(job);
      if (outcome === "admitted") job = nextJob();
      if (outcome === "ended" || subscriber.closed) return false;
    }
    return true;
  };
}

function explain(error: unknown, run: Run, simulation: Simulation | undefined): unknown {
  if (error instanceof ClockOverflow) return overflowError(run);
  if (!(error instanceof IllegalMove && simulation)) return error;
  const { journal, timescale } = simulation.world;
  const moment = `after event ${journal.seq - 1}, at time ${timescale.timeAt(simulation.now)}`;
  const problem = printable(`The policy "${run.custom?.name}" made an illegal move ${moment}: ${error.move}`);
  return Object.assign(new InputError(problem, error.rule), { cause: error.cause });
}
