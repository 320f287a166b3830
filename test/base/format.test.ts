import { expect, test } from "vitest";
import { csvField } from "../../src/base/csv.ts";
import { formatDuration, formatNumber, formatShare } from "../../src/base/format.ts";
import { printable } from "../../src/base/printable.ts";

test.each([
  [3403, "s", "56.7 min"],
  [90, "s", "90 s"],
  [0.6, "s", "600 ms"],
  [1500, "ms", "1.5 s"],
  [72, "h", "3 d"],
  [0, "s", "0 s"],
  [1234.5, undefined, "1,235"],
])("%d %s reads as %s", (length, unit, text) => expect(formatDuration(length, unit)).toBe(text));

test("numbers and shares keep what matters", () => {
  expect([0.012345, 1e-7, 1e21].map((value) => formatNumber(value))).toEqual(["0.0123", "1e-7", "1e+21"]);
  expect([0, 0.00001, 0.0022, 0.063, 12].map(formatShare)).toEqual([
    "0%",
    "<0.01%",
    "0.22%",
    "6.3%",
    "1,200%",
  ]);
});

test.each([
  ["=1+1", "'=1+1"],
  [" @cmd", "' @cmd"],
  ["-1+2", "'-1+2"],
  ["-12", "-12"],
  ['a,"b"', '"a,""b"""'],
])("the CSV field for %j is %j", (text, field) => expect(csvField(text)).toBe(field));

test("nothing that a terminal acts on survives", () => {
  expect(printable("a\u001b[2J\u009b\u202e\né")).toBe("a\\u001b[2J\\u009b\\u202e\\u000aé");
});
