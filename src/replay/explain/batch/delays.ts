import type { Ruler } from "../../../base/ruler.ts";
import type { Step } from "../steps.ts";

/** How things stood when an obstacle first held a job. */
type FirstMoment = Pick<Step, "seq" | "time" | "text">;

/** Divides a wait among its obstacles, and makes one step of all the time for which each held the job. */
export class Delays {
  ticks = 0;
  private readonly byObstacle = new Map<string, FirstMoment & { ticks: number }>();

  /** `words` name the obstacle, and `describe` is called only the first time that they come. */
  add(words: string, ticks: number, describe: () => FirstMoment): void {
    if (!this.byObstacle.has(words)) this.byObstacle.set(words, { ...describe(), ticks: 0 });
    this.byObstacle.get(words)!.ticks += ticks;
    this.ticks += ticks;
  }

  steps(ruler: Ruler): Step[] {
    return [...this.byObstacle].map(([words, { seq, time, ticks, text }]) => {
      const share = ticks === this.ticks ? "Throughout" : `For ${ruler.duration(ticks)} of that`;
      return { seq, time, kind: "waited", text: `${share}, ${words}. ${text}`.trimEnd() };
    });
  }
}
