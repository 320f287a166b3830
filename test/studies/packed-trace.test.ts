import { expect, test } from "vitest";
import { pack, unpack } from "../../src/studies/packed-trace.ts";

async function* chunksOf(...texts) {
  for (const text of texts) yield Buffer.from(text);
}

const packed = (...texts) => pack({ name: "jobs.csv", chunks: chunksOf(...texts) });

async function textOf(sha256, pieces) {
  let text = "";
  for await (const chunk of unpack("jobs.csv", sha256, pieces).chunks) text += Buffer.from(chunk);
  return text;
}

const { sha256, pieces } = await packed("release,size\n", "0,1\n", "2,3\n");
const [header, first, second] = pieces;

test("a trace comes back as it went, under a hash of its content alone", async () => {
  expect(await textOf(sha256, pieces)).toBe("release,size\n0,1\n2,3\n");
  expect((await packed("release,size\n0,1\n2,3\n")).sha256).toBe(sha256);
});

test.for([
  ["a piece missing", [header, first]],
  ["a piece twice", [header, first, second, second]],
  ["pieces out of order", [header, second, first]],
  ["a piece of another trace", [header, first, ...(await packed("2,4\n")).pieces]],
  ["a piece cut short", [header, first, second.slice(0, 2)]],
  ["no pieces", []],
])("a trace with %s is refused", async ([, damaged]) => {
  await expect(textOf(sha256, damaged)).rejects.toThrow(/did not reach the worker whole/);
});
