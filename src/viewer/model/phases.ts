import type { RunEvent } from "../../../machines/events.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import type {
  BatchType,
  Ignored,
  OutageType,
  PlanType,
  RunType,
  WorkType,
} from "../../analysis/events/ignored.ts";
import { countUpTo } from "../../base/search.ts";
import { edgeKey } from "../../render/chart/graph.ts";

export type Verdict = "good" | "bad" | "open";

/** The phases of a run in columns, and the chart's moves. */
export class Phases implements Fold {
  readonly startSeq: number[] = [];
  readonly startTime: number[] = [];
  readonly estimate: number[] = [];
  readonly verdict: Verdict[] = [];
  /** The events that took each edge, by its key. */
  readonly firings = new Map<string, number[]>();
  private readonly moveSeq: number[] = [];
  private readonly moveKey: string[] = [];
  /** For each move, the index of the first move that the same arrival or completion caused. */
  private readonly burstStart: number[] = [];
  private burst = 0;

  add(event: RunEvent): void {
    switch (event.type) {
      case "phase.started":
        this.startSeq.push(event.seq);
        this.startTime.push(event.time);
        this.estimate.push(event.estimate);
        this.verdict.push("open");
        break;
      case "phase.ended":
        this.verdict[this.verdict.length - 1] = event.ending === "estimate-lowered" ? "bad" : "good";
        break;
      case "chart.moved": {
        const key = edgeKey(event);
        if (!this.firings.has(key)) this.firings.set(key, []);
        this.firings.get(key)!.push(event.seq);
        this.moveSeq.push(event.seq);
        this.moveKey.push(key);
        this.burstStart.push(this.burst);
        break;
      }
      case "job.arrived":
      case "job.completed":
        this.burst = this.moveSeq.length;
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | BatchType
          | WorkType
          | PlanType
          | OutageType
          | "job.dispatched"
          | "job.rejected"
          | "job.shelved"
          | "stack.pushed"
          | "stack.popped"
        >;
    }
  }

  firedBy(seq: number): Map<string, number> {
    return new Map([...this.firings].map(([key, seqs]) => [key, countUpTo(seqs, seq)]));
  }

  /** The edges that led to the chart's state at an event. */
  trailTo(seq: number): string[] {
    const moves = countUpTo(this.moveSeq, seq);
    return this.moveKey.slice(this.burstStart[moves - 1] ?? 0, moves);
  }
}
