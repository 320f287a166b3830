import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { meansCsv, runsCsv } from "../../../src/render/sweep/tables.ts";
import { caveatsOf } from "../../../src/studies/sweep/caveats.ts";
import { Results } from "../../../src/studies/sweep/results.ts";
import { readResults } from "../../../src/studies/sweep/results-file.ts";
import { workspace } from "../../support/command.ts";

const FIXTURE = "test/studies/sweep/fixtures/results-v1.jsonl";
const text = readFileSync(FIXTURE, "utf8");
const stored = readResults(FIXTURE);

function read(content) {
  const { write, path } = workspace();
  write("results.jsonl", content);
  return readResults(path("results.jsonl"));
}

function tables(outcomes) {
  const results = new Results(stored.plan);
  for (const outcome of outcomes) results.add(outcome);
  return runsCsv(results) + meansCsv(results);
}

test("format 1 opens", () => {
  expect(stored.damagedLines).toEqual([]);
  expect(stored.outcomes.map((outcome) => outcome.figures?.["jobs.arrived"] ?? outcome.error)).toEqual([
    12,
    12,
    expect.stringContaining("cannot serve"),
    expect.stringContaining("cannot serve"),
  ]);
});

test("a byte-order mark and CRLF change nothing", () => {
  expect(read(`\ufeff${text.replaceAll("\n", "\r\n")}`)).toEqual(stored);
});

test("a file cut anywhere after its header keeps its whole lines", () => {
  const bytes = Buffer.from(text);
  fc.assert(
    fc.property(fc.integer({ min: bytes.indexOf("\n"), max: bytes.length - 1 }), (length) => {
      const wholeLines = bytes.subarray(0, length + 1).filter((byte) => byte === 10).length;
      expect(read(bytes.subarray(0, length)).outcomes).toEqual(stored.outcomes.slice(0, wholeLines - 1));
    }),
  );
});

test("a line that names no run of the grid is damage", () => {
  expect(read(text.replace('"run":1', '"run":4')).damagedLines).toEqual([3]);
});

test("a newer format, and a file of another kind, are refused", () => {
  expect(() => read(text.replace('"version":1', '"version":2'))).toThrow(/format 2.*\nUpgrade/);
  expect(() => read("{}\n")).toThrow(/line 1: This is not the header/);
});

test("the tables do not depend on the order of outcomes, nor on a failure that was put right", () => {
  const all = [...stored.outcomes, { run: 0, error: "out of memory" }];
  fc.assert(
    fc.property(fc.shuffledSubarray(all, { minLength: all.length }), (outcomes) => {
      expect(tables(outcomes)).toBe(tables(stored.outcomes));
    }),
  );
});

test("a row with a run from before wait was kept has no mean wait, and a caveat says why", () => {
  const [old, second] = stored.outcomes;
  const results = new Results(stored.plan);
  results.add(old);
  results.add({
    ...second,
    figures: { ...second.figures, "wait.mean": 2, "rejected.wasted.workShare": 0.1 },
  });
  const [{ estimate }] = results.points();
  expect(["flow.mean", "wait.mean", "rejected.wasted.workShare"].map((name) => estimate(name)?.mean)).toEqual(
    [5.4, undefined, undefined],
  );
  expect(caveatsOf(results)).toContainEqual(expect.stringMatching(/^policy=a seed=1: An earlier Flowshed/));
});
