export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/**
 * Something that the user can put right. The command prints it without a stack trace and exits with 2.
 *
 * @example
 * ```js
 * import { InputError, load } from "flowshed";
 *
 * try {
 *   await load("dozn");
 * } catch (error) {
 *   if (error instanceof InputError) console.log(error.remedy); // Did you mean "dozen"?
 * }
 * ```
 */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(
    readonly problem: string,
    readonly remedy: string,
    readonly place: Place = {},
  ) {
    super(`${formatPlace(place)}${problem}\n${remedy}`);
  }

  /** The same error, with whatever it did not know of its place filled in. */
  at(place: Place): InputError {
    return new InputError(this.problem, this.remedy, {
      file: this.place.file ?? place.file,
      line: this.place.line ?? place.line,
    });
  }
}

function formatPlace({ file, line }: Place): string {
  const parts = [file, line === undefined ? undefined : `line ${line}`].filter((part) => part !== undefined);
  return parts.length === 0 ? "" : `${parts.join(", ")}: `;
}

/** Runs `work`, and gives a place to any InputError that it throws without one. */
export function located<Result>(work: () => Result, place: () => Place): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error.at(place()) : error;
  }
}
