import { Fifo } from "../../machine/fifo.ts";
import type { Task } from "../../machine/task.ts";

/** Serves whichever task a function chooses. */
export class ChosenFirst extends Fifo {
  constructor(private readonly choose: (tasks: readonly Task[]) => Task) {
    super();
  }

  override pick(): Task | undefined {
    return this.oldest && this.choose(this.list());
  }
}
