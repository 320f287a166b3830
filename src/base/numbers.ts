/** Rounds to twelve digits, which hides the error of summation and the last bits in which JavaScript engines differ. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

/** Returns 0 where the whole is 0. */
export const ratio = (part: number, whole: number): number => (whole > 0 ? tidy(part / whole) : 0);

export function sumOf<Item>(items: Iterable<Item>, part: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += part(item);
  return total;
}

export const sum = (values: Iterable<number>): number => sumOf(values, (value) => value);
