import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { FIXTURES, SWEEPS } from "./surface.js";

const linesOf = (text: string) => text.trim().split("\n");
const parsed = (text: string) => linesOf(text).map((line) => JSON.parse(line));

/** What a run gave, without the wording of its notes or its error. */
const figuresOf = (text: string) =>
  parsed(text)
    .slice(1)
    .map(({ run, figures, error }) => (error ? { run, error: expect.any(String) } : { run, figures }));

describe.each(Object.values(SWEEPS).flatMap(Object.entries))("the released sweep of %s", (input, args) => {
  const stored = readFileSync(join(FIXTURES, "sweeps", `${input}.results.jsonl`), "utf8");

  function folderWith(results: string) {
    const space = workspace();
    mkdirSync(space.path("out"));
    space.write("out/results.jsonl", results);
    return space;
  }

  test("opens, and keeps every run", () => {
    const { flowshed, read } = folderWith(stored);
    expect(flowshed(["sweep", "--merge", "out"]).stderr).not.toMatch(/damaged/);
    expect(parsed(read("out/results.jsonl"))).toMatchObject(parsed(stored));
    expect(linesOf(read("out/runs.csv"))).toHaveLength(linesOf(stored).length);
  });

  test("resumes, keeping what was done and finding the rest as the release did", () => {
    // The marked note shows that run 0 is not done again.
    const [header, first] = parsed(stored);
    first.notes = ["Done before."];
    const { flowshed, read } = folderWith(`${JSON.stringify(header)}\n${JSON.stringify(first)}\n`);

    const { stderr } = flowshed([
      "sweep",
      join(FIXTURES, "sweeps", input),
      ...args,
      "--threads",
      "1",
      "--out",
      "out",
    ]);
    const [newHeader, ...runs] = parsed(read("out/results.jsonl"));
    expect(runs, stderr).toMatchObject(figuresOf(stored));
    expect(runs[0].notes).toEqual(first.notes);
    expect(newHeader.plan).toEqual(header.plan);
  });
});
