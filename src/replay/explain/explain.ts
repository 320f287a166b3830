import type { JobArrived, RunEvent } from "../../../machines/events.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import { evolve } from "../../analysis/state/evolve.ts";
import { type ClusterState, copyState } from "../../analysis/state/state.ts";
import { Ruler } from "../../base/ruler.ts";
import { BatchLife } from "./batch-life.ts";
import type { JobAccount, Life } from "./life.ts";
import { MachineLife } from "./machine-life.ts";

export type { JobAccount } from "./life.ts";
export type { Step } from "./steps.ts";

const KEPT_AT_EACH_END = 15;

/** Tells the life of each job that `picks` accepts. It takes `state` over, and wants the events that follow it. */
export class Explainer implements Fold {
  private readonly lives: Life[] = [];
  private readonly living = new Set<Life>();
  private readonly ruler: Ruler;

  constructor(
    private readonly state: ClusterState,
    private readonly picks: (arrival: JobArrived) => boolean,
    /** Whether to keep every step, however long a life. */
    private readonly inFull = false,
  ) {
    this.ruler = new Ruler(state.setup);
  }

  /** In order of arrival. */
  get accounts(): JobAccount[] {
    return this.lives.map((life) => life.account);
  }

  /** Whether a job has been picked, and all that were have had their outcomes. */
  get isSettled(): boolean {
    return this.lives.length > 0 && this.living.size === 0;
  }

  add(event: RunEvent): void {
    for (const life of this.living) {
      life.see(event);
      if (life.outcome) this.living.delete(life);
    }
    if (event.type === "job.arrived" && this.picks(event)) {
      const Kind = this.state.partitions.length > 0 ? BatchLife : MachineLife;
      const life = new Kind(event, this.state, this.ruler, this.inFull ? Infinity : KEPT_AT_EACH_END);
      this.lives.push(life);
      this.living.add(life);
    }
    evolve(this.state, event);
  }
}

/**
 * One job's account, by its number, from any checkpoint before its arrival and the events after that.
 * It reads no further than the job's outcome, and leaves the checkpoint as it is.
 */
export function accountFrom(
  checkpoint: ClusterState,
  job: number,
  events: Iterable<RunEvent>,
): JobAccount | undefined {
  const explainer = new Explainer(copyState(checkpoint), (arrival) => arrival.job === job);
  for (const event of events) {
    explainer.add(event);
    if (explainer.isSettled) break;
  }
  return explainer.accounts[0];
}
