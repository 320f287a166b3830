import type { ChartState, PhaseEnded, RunEvent } from "../../../machines/events.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import type {
  BatchType,
  Ignored,
  OutageType,
  PlanType,
  RunType,
  WorkType,
} from "../../analysis/events/ignored.ts";
import { ChartHistory } from "./chart-history.ts";

export type Verdict = "good" | "bad" | "open";

export const verdictOf = ({ ending }: PhaseEnded): Verdict =>
  ending === "estimate-lowered" ? "bad" : "good";

/** The chart passes through these while a phase is ending, and takes no job in them. */
const ENDING_STATES: readonly ChartState[] = ["lowering", "endedGood", "endedBad"];

/** The phases of a run in columns, and the chart's moves. */
export class Phases implements Fold {
  readonly chart = new ChartHistory();
  readonly startSeq: number[] = [];
  readonly startTime: number[] = [];
  readonly estimate: number[] = [];
  readonly verdict: Verdict[] = [];
  /** The move with which each phase began to end, and the event that closed it. */
  private readonly endingSeq: number[] = [];
  private readonly endedSeq: number[] = [];

  add(event: RunEvent): void {
    switch (event.type) {
      case "phase.started":
        this.startSeq.push(event.seq);
        this.startTime.push(event.time);
        this.estimate.push(event.estimate);
        this.verdict.push("open");
        this.chart.settle(event.seq);
        break;
      case "phase.ended":
        this.verdict[this.verdict.length - 1] = verdictOf(event);
        this.endedSeq[event.phase] = event.seq;
        break;
      case "chart.moved":
        if (ENDING_STATES.includes(event.from)) this.chart.settle(event.seq - 1);
        else if (ENDING_STATES.includes(event.to)) this.endingSeq[this.startSeq.length - 1] = event.seq;
        this.chart.move(event.seq, event);
        break;
      case "job.arrived":
      case "job.completed":
        this.chart.startChain();
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | BatchType
          | WorkType
          | PlanType
          | OutageType
          | "chart.switched"
          | "job.dispatched"
          | "job.rejected"
          | "job.shelved"
          | "stack.pushed"
          | "stack.popped"
        >;
    }
  }

  /** The event that closes a phase, if by `seq` the chart has begun to end it. */
  closingOf(phase: number, seq: number): number | undefined {
    return seq >= (this.endingSeq[phase] ?? Infinity) ? this.endedSeq[phase] : undefined;
  }
}
