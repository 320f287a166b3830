import type { Place } from "../base/errors.ts";
import { DamagedFile } from "../io/damaged-file.ts";

/** A file that is a Flowshed log, but has been changed since it was written. */
export class DamagedLog extends DamagedFile {
  constructor(problem: string, place: Place) {
    super(
      problem,
      "Restore the log from a copy, or run its scenario again. The lines before this one are whole.",
      place,
    );
  }
}
