import type { RunEvent } from "../../machines/events.ts";
import { InputError } from "../errors.ts";

/** Collects a run's events, and makes of them the viewer as one file. */
export class Report {
  constructor(readonly name: string) {
    throw new InputError("The HTML report is not built yet.", "Leave out --html.");
  }

  add(_event: RunEvent): void {}

  async html(): Promise<string> {
    return "";
  }
}
