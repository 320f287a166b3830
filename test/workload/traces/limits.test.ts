import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readTrace } from "../../../src/workload/traces/read-trace.ts";
import { lines, refusal, swfLine } from "./support.ts";

/** A file that never ends, so a reader that does not stop by itself never returns. */
function endless(opening: string, repeated: string) {
  const chunk = Buffer.from(repeated.repeat(2 ** 16 / repeated.length));
  const state = { isClosed: false };
  async function* chunks() {
    try {
      yield Buffer.from(opening);
      for (;;) yield chunk;
    } finally {
      state.isClosed = true;
    }
  }
  return { name: "endless", chunks: chunks(), state };
}

test.for([
  ["a line", "release,size\n", "x", /line 2: .*longer than 16 MiB/],
  ["a quoted field", 'release,size\n"', `${"x".repeat(63)}\n`, /line 2: .*longer than 16 MiB/],
  ["a JSON string", '[{"id": "', "x", /longer than 16 MiB/],
  ["blank lines", "release,size\n", `${" ".repeat(63)}\n`, /without a record/],
  ["comments", "; Version: 2\n", `;${"x".repeat(62)}\n`, /without a record/],
  ["fields", "release,size\n", `${",".repeat(2 ** 16 - 1)}\n`, /more than 32,768 columns/],
  ["nesting", "", "[", /more than 64 levels of nesting/],
  ["zeros", "", "\0", /not a text file/],
] as const)("%s without end is refused", async ([, opening, repeated, problem]) => {
  const source = endless(opening, repeated);
  await expect(readTrace(source)).rejects.toThrow(problem);
  expect(source.state.isClosed).toBe(true);
});

test("a split into too many jobs is refused before it starts", async () => {
  expect(await refusal(lines(swfLine({ processors: 1e12 })), { wide: "split" })).toMatch(
    /line 1: .*\n.*--wide scale/,
  );
});

test.for([
  [Buffer.from("PK\x03\x04\x14\0"), /workbook is damaged/],
  [Buffer.from("d0cf11e0", "hex"), /xls/],
  [gzipSync("release,size"), /compressed twice/],
  [Buffer.from(""), /file is empty/],
] as const)("what is no trace is named (%#)", async ([bytes, problem]) => {
  expect(await refusal(bytes)).toMatch(problem);
});
