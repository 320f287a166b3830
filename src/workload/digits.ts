const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, "0"));

/** `String(whole)`, which is slow for millions of different numbers because V8 caches each result. */
export function digitsOf(whole: number): string {
  return whole < 1000 ? String(whole) : String(Math.floor(whole / 1000)) + THREE_DIGITS[whole % 1000];
}
