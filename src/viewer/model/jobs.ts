import type { RunEvent } from "../../../machines/events.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import type { Fold } from "../../analysis/fold.ts";
import type {
  BatchType,
  Ignored,
  OutageType,
  PhaseType,
  PlanType,
  RunType,
  WorkType,
} from "../../analysis/ignored.ts";
import { InputError } from "../../base/errors.ts";

export type Outcome = "completed" | "shelved" | "rejected" | "unfinished";

/** What became of each job, in columns by job number. */
export class Jobs implements Fold {
  readonly id: string[] = [];
  readonly arrivalSeq: number[] = [];
  /** Infinity for a job that a broken-off log leaves unfinished. */
  readonly endSeq: number[] = [];
  readonly machine: (number | undefined)[] = [];
  /** `shelved` is a job that completed after being shelved. */
  readonly outcome: Outcome[] = [];
  /** Its class or, under a policy without classes, the power of ten of its size. */
  readonly band: number[] = [];
  /** Those of the jobs that were dispatched. */
  readonly bands = new Set<number>();
  areWeighted = false;
  private readonly onShelf = new Set<number>();

  constructor(private readonly timescale: Timescale) {}

  add(event: RunEvent): void {
    switch (event.type) {
      case "job.arrived":
        if (event.job !== this.id.length) {
          const remedy = "Run flowshed verify on the log, or make it again.";
          throw new InputError("The job is numbered out of turn.", remedy, { line: event.seq + 1 });
        }
        this.areWeighted ||= event.weight !== 1;
        this.id.push(event.id);
        this.arrivalSeq.push(event.seq);
        this.endSeq.push(Infinity);
        this.machine.push(undefined);
        this.outcome.push("unfinished");
        this.band.push(Math.floor(Math.log10(this.timescale.units(event.size))));
        break;
      case "job.dispatched":
        this.machine[event.job] = event.machine;
        if (event.class !== undefined) this.band[event.job] = event.class ?? Infinity;
        this.bands.add(this.band[event.job]!);
        break;
      case "job.shelved":
      case "plan.shelved":
        if (this.outcome[event.job] === "unfinished") this.onShelf.add(event.job);
        break;
      case "job.completed":
      case "job.rejected": {
        const completion = this.onShelf.delete(event.job) ? "shelved" : "completed";
        this.outcome[event.job] = event.type === "job.rejected" ? "rejected" : completion;
        this.endSeq[event.job] = event.seq;
        break;
      }
      default:
        event.type satisfies Ignored<RunType | BatchType | WorkType | PlanType | PhaseType | OutageType>;
    }
  }

  /** Ids may repeat. */
  named(id: string): number[] {
    const jobs = [];
    for (let job = this.id.indexOf(id); job >= 0; job = this.id.indexOf(id, job + 1)) jobs.push(job);
    return jobs;
  }
}
