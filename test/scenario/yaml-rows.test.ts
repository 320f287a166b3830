import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseScenario } from "../../src/scenario/parse.ts";
import { parseWithRows } from "../../src/scenario/yaml-rows.ts";

const values = [
  "1",
  "-2.50",
  "007",
  "1e3",
  '"7"',
  '""',
  '"a, b: 1"',
  '"\\n"',
  "alice",
  "True",
  "null",
  "null-x",
  "a b",
  "2026-03-01",
  "2026-03-01T12:00:31",
];
const pair = fc
  .tuple(fc.constantFrom("user", "jobs", "to"), fc.constantFrom(...values))
  .map((two) => two.join(": "));
const row = fc.array(pair, { minLength: 1, maxLength: 2 }).map((pairs) => `  - { ${pairs.join(", ")} }`);
const other = fc.constantFrom("b:", "c: |", "  - 5", "    - { to: 1 }", "# note", "");

test("rows that are read apart have the value that the YAML parser gives them", () => {
  let readApart = 0;
  fc.assert(
    fc.property(fc.array(fc.oneof(row, row, row, other), { maxLength: 6 }), (lines) => {
      const text = ["a:", ...lines, ""].join("\n");
      const value = parseWithRows(text, (rest) => {
        try {
          return parse(rest);
        } catch {
          return undefined;
        }
      });
      if (value === undefined) return;
      readApart++;
      expect(value).toEqual(parse(text));
    }),
  );
  expect(readApart).toBeGreaterThan(10);
});

test("the dated rules that diagnose writes never reach the parser", () => {
  const text = "a:\n  - { user: u1, jobs: 2, from: 1996-09-23T12:00:31, to: 1996-09-24T12:00:31 }\n";
  const seen = [];
  const value = parseWithRows(text, (rest) => seen.push(rest) && parse(rest));
  expect([value, seen]).toEqual([parse(text), [expect.not.stringContaining("1996")]]);
});

test("a fault after or among such rows is reported at its own line", () => {
  const rows = "    - { release: 0, size: 1 }\n".repeat(3);
  const lineOf = (last) => {
    try {
      parseScenario(`machines: 1\nworkload:\n  jobs:\n${rows}${last}\n`, "rows.yaml");
    } catch (error) {
      return error.place.line;
    }
  };
  expect(["    - { release: 0, size: 0 }", "    - { size: 1, size: 1 }", "machines: 2"].map(lineOf)).toEqual([
    7, 7, 7,
  ]);
});
