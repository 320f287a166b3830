import fc from "fast-check";
import { expect, test } from "vitest";
import { html } from "../../src/render/html/html.ts";
import { plot } from "../../src/render/html/plot.ts";
import { linearScale, logScale } from "../../src/render/html/scale.ts";

test("text is escaped once, however deeply it is nested", () => {
  const item = html`<li title="${'"'}">${"a<b & c"}</li>`;
  expect(html`<ul>${[item, false, undefined, 0]}</ul>`.markup).toBe(
    '<ul><li title="&#34;">a&#60;b &#38; c</li>0</ul>',
  );
});

test("ticks are round numbers", () => {
  expect(linearScale([0.012, 0.046]).ticks).toEqual([0, 0.01, 0.02, 0.03, 0.04, 0.05]);
  expect(logScale([3, 4000]).ticks).toEqual([10, 100, 1000]);
  expect(logScale([18, 110]).ticks).toEqual([20, 50, 100]);
});

const magnitudes = fc
  .tuple(fc.integer({ min: 1, max: 999 }), fc.integer({ min: -15, max: 20 }))
  .map(([digits, exponent]) => digits * 10 ** exponent);

test.each([
  [
    "linear",
    linearScale,
    fc.oneof(
      magnitudes,
      fc.constant(0),
      magnitudes.map((value) => -value),
    ),
  ],
  ["logarithmic", logScale, magnitudes],
])("a %s scale holds every value, with a handful of ticks", (_, scaleOf, value) => {
  fc.assert(
    fc.property(fc.array(value, { maxLength: 3 }), (values) => {
      const { at, ticks } = scaleOf(values);
      for (const one of [...values, ...ticks]) expect(Math.abs(at(one) - 0.5)).toBeLessThan(0.5001);
      expect(ticks.length).toBeGreaterThanOrEqual(2);
      expect(ticks.length).toBeLessThanOrEqual(10);
    }),
  );
});

test("a plot leaves out what a logarithmic axis cannot show, and cuts an error bar at its foot", () => {
  const points = [
    { x: 1, y: 0 },
    { x: 2, y: 5, low: -1, high: 11 },
    { x: 3, y: Number.NaN },
  ];
  const { markup } = plot({
    title: "",
    x: { label: "x" },
    y: { label: "y", log: true },
    series: [{ name: "s", points }],
  });
  expect(markup.match(/<title>s: .*?</g)).toEqual(["<title>s: 2, 5<"]);
  expect(markup).toMatch(/d="M[\d.]+ 100V/);
  expect(markup).not.toContain("NaN");
});

test("text cannot end an attribute in single quotes", () => {
  expect(html`<i title='${"'"}'>`.markup).toBe("<i title='&#39;'>");
});

test("greater values lie to the right, and higher up", () => {
  const points = [1, 2].map((value) => ({ x: value, y: value }));
  const { markup } = plot({ title: "", x: { label: "" }, y: { label: "" }, series: [{ name: "", points }] });
  const [x1, y1, x2, y2] = /d="M(\S+) (\S+)L(\S+) (\S+)"/.exec(markup).slice(1).map(Number);
  expect([x2 > x1, y2 < y1]).toEqual([true, true]);
});
