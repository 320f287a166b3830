import fc from "fast-check";
import { expect, test } from "vitest";
import {
  countMachines,
  listMachines,
  machineSet,
  nextMachine,
  nthMachine,
} from "../../machines/machine-set.ts";
import { bucketFloor, bucketOf } from "../../machines/magnitude-buckets.ts";
import { Powers } from "../../machines/powers.ts";
import { Timescale } from "../../machines/timescale.ts";

test.each([2, 10, 20, 4.472135955])("an exact power of %d is on the upper side of its floor", (base) => {
  const powers = new Powers(base);
  for (let k = -15; k <= 15; k++) {
    expect(powers.floorLog(powers.at(k))).toBe(k);
    expect(powers.floorLog(powers.at(k) * (1 - 2 ** -52))).toBe(k - 1);
  }
});

test.each([
  [1e-6, 3_000_000, 3],
  [0.1, 3, 0.3],
  [0.3, 3, 0.9],
  [0.25, 6, 1.5],
  [60, 7, 420],
])("at resolution %d, %d ticks are exactly %d", (resolution, ticks, units) => {
  const timescale = new Timescale({ resolution });
  expect([timescale.units(ticks), timescale.ticks(units), timescale.ticksCovering(units)]).toEqual([
    units,
    ticks,
    ticks,
  ]);
  expect(timescale.ticksCovering(units + resolution / 10)).toBe(ticks + 1);
});

test("an origin is a whole number of ticks", () => {
  expect(new Timescale({ resolution: 60 }).originFor(-100)).toBe(-120);
  expect(new Timescale({ resolution: 1e-6 }).originFor(1_766_000_000.5)).toBe(1_766_000_000);
  expect(new Timescale({ resolution: 1 }).originFor(1_766_000_000)).toBe(1_766_000_000);
  expect(new Timescale({ resolution: 1e-6 }).originFor(500)).toBe(0);
});

test("a machine set holds the machines that it was made from", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(20), { minLength: 1, size: "medium" }), fc.nat(22), (numbers, from) => {
      const sorted = [...new Set(numbers)].sort((a, b) => a - b);
      const set = machineSet(numbers);
      expect(listMachines(set)).toEqual(sorted);
      expect(countMachines(set)).toBe(sorted.length);
      expect(sorted.map((_, i) => nthMachine(set, i))).toEqual(sorted);
      expect(nextMachine(set, from)).toBe(sorted.find((number) => number >= from) ?? sorted[0]);
    }),
  );
});

test("a value lies in its bucket, which is under 0.1% wide", () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-18, max: 1e34, noNaN: true }), (value) => {
      const [low, high] = [bucketFloor(bucketOf(value)), bucketFloor(bucketOf(value) + 1)];
      expect(low <= value && value < high && high / low < 1.001).toBe(true);
    }),
  );
});
