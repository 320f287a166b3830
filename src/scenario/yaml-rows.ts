// A fitted site has thousands of lines such as `- { user: "7", jobs: 2 }`, and the YAML parser takes longer over them
// than the run does. Lines as plain as that are read here, and the parser gets only the rest.

const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?`;
const QUOTED = String.raw`"[ !#-[\]-~]*"`;
const WORD = String.raw`(?!(?:null|true|false)\b)[a-z][\w-]*`;
const DATE = String.raw`\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d)?`;
const PAIR = `(${WORD}): (?:(${DATE}|${WORD})|(${NUMBER})|(${QUOTED}))`;
const PAIRS = new RegExp(PAIR, "gi");
const ROW = new RegExp(String.raw`^( *)- \{ ${PAIR}(?:, ${PAIR}){0,15} \}\r?$`, "i");

/** This stands in the text for a run of rows, followed by the run's number. */
const MARK = "rows-that-were-read-apart-";

function rowOf(line: string): object | undefined {
  const pairs = Array.from(line.matchAll(PAIRS), ([, key, word, number, quoted]) => [
    key,
    number === undefined ? (word ?? quoted!.slice(1, -1)) : Number(number),
  ]);
  const row = Object.fromEntries(pairs);
  // A repeated key is left for the parser to report.
  return Object.keys(row).length === pairs.length ? row : undefined;
}

/**
 * The value that `parse` would give for the text, or undefined if the text must be parsed whole. That is so if it has
 * anchors or directives, or if lines that looked like a list's items turn out to be part of something else.
 */
export function parseWithRows(text: string, parse: (rest: string) => unknown): unknown {
  const runs: object[][] = [];
  const rest: string[] = [];
  let runIndent: string | undefined;
  for (const line of text.split("\n")) {
    const indent = ROW.exec(line)?.[1];
    const row = indent === undefined ? undefined : rowOf(line);
    if (!row) rest.push(line);
    else if (indent === runIndent) runs.at(-1)!.push(row);
    else rest.push(`${indent}- "${MARK}${runs.push([row]) - 1}"`);
    runIndent = row && indent;
  }
  if (runs.length === 0 || text.includes(MARK) || rest.some((line) => /^%|&/.test(line))) return undefined;

  const unplaced = new Map<unknown, object[]>(runs.map((run, number) => [MARK + number, run]));
  function restored(value: unknown): unknown {
    if (Array.isArray(value)) {
      return value.flatMap((item) => {
        const run = unplaced.get(item);
        return run && unplaced.delete(item) ? run : [restored(item)];
      });
    }
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, restored(inner)]));
  }
  const value = restored(parse(rest.join("\n")));
  return unplaced.size === 0 ? value : undefined;
}
