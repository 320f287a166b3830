import { expect, test } from "vitest";
import { wrapped } from "../../src/base/format.ts";
import { quoted } from "../../src/base/printable.ts";
import { idInWords } from "../../src/base/ruler.ts";
import { leading } from "../../src/base/shorten.ts";
import { groupLabel } from "../../src/render/text/payers.ts";

const GRAPHEMES = ["😀", "👩‍👩‍👧", "🇳🇿", "e\u0301", "👍🏽"];

test.for(GRAPHEMES)("no cut falls inside %s", (grapheme) => {
  for (let before = 0; before < 12; before++) {
    const text = "x".repeat(before) + grapheme.repeat(70);
    const lines = wrapped(text, 20);
    expect(lines.join("")).toBe(text);
    for (const cut of [quoted(text), idInWords(text), groupLabel("user", text), ...lines])
      expect(cut.replaceAll(grapheme, "")).toMatch(/^[ -~…]*$/);
  }
});

test("a grapheme longer than the room is cut between its code points", () => {
  expect(leading(`e${"\u0301".repeat(1e5)}`, 5)).toHaveLength(5);
  expect(leading("👩‍👩‍👧", 4)).toBe("👩‍👩");
});

test.for([24, 39, 40, 5000])("names that share their first %d characters stay apart, and short", (length) => {
  const labels = ["a", "b"].map((letter) => groupLabel("user", `${"x".repeat(length)}${letter}`));
  expect(labels[0]).not.toBe(labels[1]);
  expect(idInWords(`${"x".repeat(length)}a`)).not.toBe(idInWords(`${"x".repeat(length)}b`));
  expect(labels[0].length).toBeLessThanOrEqual(45);
  expect(labels[0].endsWith("xa")).toBe(length < 40);
});
