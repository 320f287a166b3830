/** How many of `length` items pass a test that holds for the first few and then never again. */
export function countWhile(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of some ascending values are at most `limit`. */
export function countUpTo(values: ArrayLike<number>, limit: number): number {
  return countWhile(values.length, (index) => values[index]! <= limit);
}
