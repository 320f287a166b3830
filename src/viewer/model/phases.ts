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
import { countUpTo } from "../../base/search.ts";
import { edgeKey } from "../../render/chart/graph.ts";

export type Verdict = "good" | "bad" | "open";

export const verdictOf = ({ ending }: PhaseEnded): Verdict =>
  ending === "estimate-lowered" ? "bad" : "good";

/** The chart passes through these while a phase is ending, and takes no job in them. */
const ENDING_STATES: readonly ChartState[] = ["lowering", "endedGood", "endedBad"];

/** The phases of a run in columns, and the chart's moves. */
export class Phases implements Fold {
  readonly startSeq: number[] = [];
  readonly startTime: number[] = [];
  readonly estimate: number[] = [];
  readonly verdict: Verdict[] = [];
  /** The move with which each phase began to end, and the event that closed it. */
  private readonly endingSeq: number[] = [];
  private readonly endedSeq: number[] = [];
  /** The events that took each edge, by its key. */
  private readonly firings = new Map<string, number[]>();
  private readonly moveSeq: number[] = [];
  private readonly moveKey: string[] = [];
  /** For each move, the last of the events that carry it out. */
  private readonly settledSeq: number[] = [];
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
        this.settledSeq[this.moveSeq.length - 1] = event.seq;
        break;
      case "phase.ended":
        this.verdict[this.verdict.length - 1] = verdictOf(event);
        this.endedSeq[event.phase] = event.seq;
        break;
      case "chart.moved": {
        const key = edgeKey(event);
        if (!this.firings.has(key)) this.firings.set(key, []);
        this.firings.get(key)!.push(event.seq);
        if (ENDING_STATES.includes(event.from)) this.settledSeq[this.moveSeq.length - 1] = event.seq - 1;
        else if (ENDING_STATES.includes(event.to)) this.endingSeq[this.startSeq.length - 1] = event.seq;
        this.moveSeq.push(event.seq);
        this.settledSeq.push(event.seq);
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

  /** Where an edge's next use after `seq` has had all its effects. After the last use comes the first. */
  nextUse(key: string, seq: number): number | undefined {
    const uses = this.settledSeq.filter((_, move) => this.moveKey[move] === key);
    return uses.find((use) => use > seq) ?? uses[0];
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
