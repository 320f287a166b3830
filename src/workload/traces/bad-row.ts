import { InputError } from "../../base/errors.ts";

/** A fault in one record, which `skipBadRows` turns into a count under `kind`. */
export class BadRow extends InputError {
  constructor(
    problem: string,
    remedy: string,
    readonly kind: string = "malformed",
  ) {
    super(problem, `${remedy}\n--skip-bad-rows leaves such rows out, and counts them.`);
  }
}
