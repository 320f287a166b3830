import { InputError, type Place } from "../errors.ts";

/** A log that was ours and has been changed. To `verify` this is a failed check; to the rest, bad input. */
export class DamagedLog extends InputError {
  constructor(problem: string, place: Place) {
    super(
      problem,
      "Restore the log from a copy, or run its scenario again. The lines before this one are whole.",
      place,
    );
  }
}
