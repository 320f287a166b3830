import { formatCount } from "../../base/format.ts";

export type StepKind =
  | "arrived"
  | "phase"
  | "dispatched"
  | "queued"
  | "reserved"
  | "waited"
  | "started"
  | "stopped"
  | "shelved"
  | "plan"
  | "failed"
  | "omitted"
  | "completed"
  | "rejected";

/** One thing that happened to a job. */
export interface Step {
  readonly seq: number;
  /** In ticks in a JobAccount, and on the input's clock in a JobExplanation. A wait stands at its start. */
  readonly time: number;
  readonly kind: StepKind;
  /** Plain words, with the deciding numbers in the input's unit. */
  readonly text: string;
}

/** A job can be preempted any number of times, so this keeps only its first steps, its last steps and its shelving. */
export class Steps {
  private readonly first: Step[] = [];
  private readonly last: Step[] = [];
  /**
   * Each gap of `count` omitted steps is held as its first step. A shelving is always a gap of its own, so it is
   * shown.
   */
  private readonly middle: { readonly step: Step; count: number }[] = [];

  constructor(private readonly keptAtEachEnd: number) {}

  add(step: Step): void {
    if (this.first.length < this.keptAtEachEnd) this.first.push(step);
    else if (this.last.push(step) > this.keptAtEachEnd) this.omit(this.last.shift()!);
  }

  list(): Step[] {
    const middle = this.middle.map(({ step, count }): Step => {
      if (count === 1) return step;
      return { ...step, kind: "omitted", text: `${formatCount(count, "step")} are left out here.` };
    });
    return [...this.first, ...middle, ...this.last];
  }

  private omit(step: Step): void {
    const gap = this.middle.at(-1);
    if (gap && gap.step.kind !== "shelved" && step.kind !== "shelved") gap.count++;
    else this.middle.push({ step, count: 1 });
  }
}
