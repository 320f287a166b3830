const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, "0"));

/** `String(whole)`, which is slow for millions of different numbers because V8 caches each result. */
export function digitsOf(whole: number): string {
  if (whole < 1000) return String(whole);
  const thousands = Math.floor(whole / 1000);
  return `${thousands}${THREE_DIGITS[whole - 1000 * thousands]}`;
}
