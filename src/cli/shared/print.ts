import type { InputError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";

/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

/** For a command whose only product is its standard output: it ends as soon as nobody reads that. */
export function stopWhenUnread(): void {
  process.stdout.once("error", () => process.exit());
}

/** JSON in which even the control characters that JSON allows are escaped. */
export function jsonText(value: unknown, indent = 2): string {
  return JSON.stringify(value, undefined, indent).replace(/[^\n]+/g, printable);
}

export function printJson(value: unknown): void {
  print(jsonText(value));
}

/** Whatever is not a result goes to standard error, so that results can be piped. */
export function notice(text: string): void {
  process.stderr.write(`${text.replace(/[^\n]+/g, printable)}\n`);
}

export function printError(error: InputError): void {
  notice(`error: ${error.message}`);
}
