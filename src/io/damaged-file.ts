import { InputError } from "../base/errors.ts";

/** A file that has changed since it was written. To `verify` this is a failed check; to the rest, bad input. */
export class DamagedFile extends InputError {}
