import type { JobArrived, RunEvent } from "../../../machines/events.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import { evolve } from "../../analysis/state/evolve.ts";
import { type ClusterState, copyState } from "../../analysis/state/state.ts";
import { Ruler } from "../../base/ruler.ts";
import type { JobAccount, Lifecycle } from "./lifecycle.ts";
import { type ExplainModel, explainModelOf } from "./models.ts";

export type { JobAccount } from "./lifecycle.ts";
export type { Step } from "./steps.ts";

const KEPT_AT_EACH_END = 15;

/** Explains each job that `picks` accepts. It changes `state` in place, and must be given the events that follow it. */
export class Explainer implements Fold {
  private readonly lifecycles = new Map<number, Lifecycle>();
  private readonly unfinished = new Set<Lifecycle>();
  private readonly model: ExplainModel;

  constructor(
    private readonly state: ClusterState,
    private readonly picks: (arrival: JobArrived) => boolean,
    /** Whether to keep every step, however many a job has. */
    private readonly inFull = false,
    ruler = new Ruler(state.setup),
  ) {
    this.model = explainModelOf(state, ruler);
  }

  /** In order of arrival. */
  get accounts(): JobAccount[] {
    return [...this.lifecycles.values()].map((lifecycle) => lifecycle.account);
  }

  /** Whether a job has been picked, and all that were have had their outcomes. */
  get isFinished(): boolean {
    return this.lifecycles.size > 0 && this.unfinished.size === 0;
  }

  add(event: RunEvent): void {
    for (const lifecycle of this.unfinished) {
      lifecycle.see(event);
      if (lifecycle.outcome) this.unfinished.delete(lifecycle);
    }
    if (event.type === "attempt.failed") this.lifecycles.get(event.job)?.fail(event);
    if (event.type === "job.arrived" && this.picks(event)) {
      const lifecycle = this.model.follow(event, this.inFull ? Infinity : KEPT_AT_EACH_END);
      this.lifecycles.set(event.job, lifecycle);
      this.unfinished.add(lifecycle);
    }
    evolve(this.state, event);
  }
}

/**
 * One job's account, by its number, from any checkpoint before its arrival and the events after that.
 * It reads no further than the job's outcome and its client's reply, and leaves the checkpoint as it is.
 */
export function accountFrom(
  checkpoint: ClusterState,
  job: number,
  events: Iterable<RunEvent>,
  ruler?: Ruler,
): JobAccount | undefined {
  const explainer = new Explainer(copyState(checkpoint), (arrival) => arrival.job === job, false, ruler);
  for (const event of events) {
    explainer.add(event);
    if (!explainer.isFinished) continue;
    // A client's reply to a rejection comes after it.
    const { outcome, failure } = explainer.accounts[0]!;
    if (!checkpoint.setup.clients || failure || outcome?.type === "job.completed") break;
  }
  return explainer.accounts[0];
}
