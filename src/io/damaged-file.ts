import { InputError } from "../base/errors.ts";

/** A file that has changed since it was written. `verify` reports it as a failed check, and other commands as bad input. */
export class DamagedFile extends InputError {}
