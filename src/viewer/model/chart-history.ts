import type { ChartSwitched } from "../../../machines/events.ts";
import { THRESHOLD_CHARTS, type ThresholdChart } from "../../../machines/threshold-charts.ts";
import { countUpTo } from "../../base/search.ts";
import { type ChartEdge, edgeKey } from "../../render/chart/graph.ts";

/** The moves of one state chart through a run. Edges go by their `edgeKey`. */
export class ChartHistory {
  /** The events that took each edge. */
  private readonly firings = new Map<string, number[]>();
  private readonly moveSeq: number[] = [];
  private readonly moveKey: string[] = [];
  private readonly target: string[] = [];
  /** For each move, the last of the events that carry it out. */
  private readonly settledSeq: number[] = [];
  /** For each move, the index of the first move of its chain. */
  private readonly chainStart: number[] = [];
  private chain = 0;

  /** The moves from here on have a new cause, such as an arrival. */
  startChain(): void {
    this.chain = this.moveSeq.length;
  }

  move(seq: number, edge: ChartEdge): void {
    const key = edgeKey(edge);
    if (!this.firings.has(key)) this.firings.set(key, []);
    this.firings.get(key)!.push(seq);
    this.moveSeq.push(seq);
    this.settledSeq.push(seq);
    this.moveKey.push(key);
    this.target.push(edge.to);
    this.chainStart.push(this.chain);
  }

  /** A threshold chart's move is a chain by itself, and the state that it enters names its cause. */
  switch({ seq, chart, from, to }: ChartSwitched): void {
    const { states }: ThresholdChart = THRESHOLD_CHARTS[chart];
    this.startChain();
    this.move(seq, { from, to, cause: (states.find(({ name }) => name === to) ?? states[0]).cause });
  }

  /** The latest move has had all its effects at this event. */
  settle(seq: number): void {
    this.settledSeq[this.moveSeq.length - 1] = seq;
  }

  /** Undefined before the first move. */
  stateAt(seq: number): string | undefined {
    return this.target[countUpTo(this.moveSeq, seq) - 1];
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
    return this.moveKey.slice(this.chainStart[moves - 1] ?? 0, moves);
  }
}
