// The character codes that the readers compare, since a code is quicker to get from a text than a string is.
export const TAB = 9;
export const NEWLINE = 10;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const COMMA = 44;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
const NINE = 57;
export const COLON = 58;
export const BACKSLASH = 92;

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}
