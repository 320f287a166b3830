/**
 * Returns a function that cuts a line as the dashes under the header show. A value that overflows its
 * column pushes the rest of the line along. `widthOf` says how much room a character was given.
 */
export function fixedWidthCutter(
  rule: string,
  widthOf: (code: number) => number = () => 1,
): (line: string) => string[] {
  const starts = [...rule.matchAll(/-+/g)].map(({ index }) => index);
  const widths = starts.slice(1).map((start, i) => start - 1 - (i === 0 ? 0 : starts[i]!));
  return (line) => {
    const cells: string[] = [];
    let start = 0;
    for (const width of widths) {
      let end = start;
      for (let used = 0; used < width && end < line.length; end++) used += widthOf(line.charCodeAt(end));
      while (end < line.length && line[end] !== " ") end++;
      cells.push(line.slice(start, end).trim());
      start = end + 1;
    }
    cells.push(line.slice(start).trim());
    return cells;
  };
}

/** A character's length in UTF-8, because C's printf pads by bytes. Each half of a surrogate pair counts 2. */
export function utf8Width(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3;
}
