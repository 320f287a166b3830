import { shortened } from "./shorten.ts";

/** Control characters, and the marks that reorder a line. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Escapes every character of a user's text that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A user's text as a message quotes it: printable, and cut short if it is long. */
export function quoted(text: string): string {
  return `"${printable(shortened(text, 60))}"`;
}
