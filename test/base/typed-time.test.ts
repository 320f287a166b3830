import fc from "fast-check";
import { expect, test } from "vitest";
import { Ruler } from "../../src/base/ruler.ts";
import { readLength, readTime } from "../../src/base/typed-time.ts";

const dated = { unit: "s", hasDates: true, first: 1_482_390_912 };

test.each([
  ["3600", dated, 3600],
  [-3, dated, -3],
  ["+80min", dated, 1_482_395_712],
  ["+1h30m", dated, 1_482_396_312],
  ["+1.5 d", dated, 1_482_520_512],
  ["+90", dated, 1_482_391_002],
  ["2016-12-22", dated, 1_482_364_800],
  ["2016-12-22 08:15:12+01:00", dated, 1_482_390_912],
  ["2016-12-22T07:15:12.345", { ...dated, unit: "ms" }, 1_482_390_912_345],
  ["+200ms", { unit: "s", hasDates: false, first: 0.1 }, 0.3],
  ["20s", { unit: "ms", hasDates: false, first: 5 }, 20_000],
  ["+90s", { unit: "min", hasDates: false, first: 0 }, 1.5],
])("%s is read on the input's clock", (typed, clock, time) => {
  expect(readTime(typed, clock)).toBe(time);
});

test.each([
  ["", dated, "is not a time"],
  ["20s", dated, "Write +20s to count from the first job"],
  ["01/02/2016", dated, "is not a time"],
  ["2016-02-30", dated, "is not a time"],
  ["+80 parsecs", dated, "not a length"],
  ["+1h30", dated, "not a length"],
  ["+-5", dated, "not a length"],
  ["2016-12-22", { ...dated, hasDates: false }, "this input's times are not"],
  ["+80min", { hasDates: false, first: 0 }, "have none"],
])("%j is refused", (typed, clock, message) => {
  expect(() => readTime(typed, clock)).toThrow(message);
});

test("a length is in the input's unit", () => {
  expect([readLength("4h", "s"), readLength("250us", "ms"), readLength("7", undefined)]).toEqual([
    14_400, 0.25, 7,
  ]);
});

test("only a run that starts in our age, and has a unit, has dates", () => {
  const shown = (origin, unit, tick) => new Ruler({ resolution: 0.001, origin, unit }).moment(tick);
  expect(shown(1_482_390_912, "s", 250)).toBe("2016-12-22 07:15:12.25");
  expect([shown(1_482_390_912, undefined, 0), shown(0, "s", 1.5e12)]).toEqual(["1482390912", "1500000000"]);
});

test("a moment that is shown can be typed back in", () => {
  const scales = fc.constantFrom(["s", 1e-6, 1], ["s", 1, 1], ["ms", 1e-3, 1e3], ["us", 1, 1e6]);
  fc.assert(
    fc.property(
      scales,
      fc.integer({ min: 7e8, max: 2e9 }),
      fc.nat(1e8),
      ([unit, resolution, perSecond], seconds, tick) => {
        const ruler = new Ruler({ unit, resolution, origin: seconds * perSecond });
        expect(ruler.tickUpTo(ruler.read(ruler.moment(tick), 0))).toBe(tick);
      },
    ),
    { numRuns: 1000 },
  );
});
