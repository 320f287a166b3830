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
  | "omitted"
  | "completed"
  | "rejected";

/** One thing that happened to a job. */
export interface Step {
  readonly seq: number;
  /** In ticks in a JobAccount, and on the input's clock in a JobStory. A wait stands at its start. */
  readonly time: number;
  readonly kind: StepKind;
  /** Plain words, with the deciding numbers in the input's unit. */
  readonly text: string;
}

/** A job can be preempted any number of times, so this keeps the start and end of its life, and its shelving. */
export class Steps {
  private readonly first: Step[] = [];
  private readonly last: Step[] = [];
  /** Stretches of `count` steps that were left out, each at its first, and the shelving between them. */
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
    const stretch = this.middle.at(-1);
    if (stretch && stretch.step.kind !== "shelved" && step.kind !== "shelved") stretch.count++;
    else this.middle.push({ step, count: 1 });
  }
}
