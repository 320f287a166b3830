import { Task } from "../machine/task.ts";

export const NO_SLOT = -1;
export const NOT_DUE = -1;

/** A job's place on a server. */
export class ServerTask extends Task {
  /** A job keeps its slot from its start to its end, even through an outage. */
  slot = NO_SLOT;
  startedAt: number | undefined = undefined;
  /** The tick at which it will complete, or Infinity while it is not being worked on. */
  endsAt = Infinity;
  /** Its place among the completions or the deadlines of the timetable. */
  duePlace = NOT_DUE;
}
