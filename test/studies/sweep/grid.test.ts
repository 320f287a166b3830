import { expect, test } from "vitest";
import { gridOf, parseValues, runCount, settingsAt, valuesAt } from "../../../src/studies/sweep/grid.ts";

test.for([
  ["2, 4,8", [2, 4, 8]],
  ["a,b:serve=densest,../mine.mjs", ["a", "b:serve=densest", "../mine.mjs"]],
  ["1..3,10", [1, 2, 3, 10]],
  ["0.1..0.3:0.1", [0.1, 0.2, 0.3]],
  ["-1..1", [-1, 0, 1]],
  ["1..10:4", [1, 5, 9]],
  ['{"random":2},[0,1],null', [{ random: 2 }, [0, 1], null]],
])("the list %s", ([text, values]) => {
  expect(parseValues(text)).toEqual(values);
});

test.for([
  ["", /gap/],
  ["1,,2", /gap/],
  ["5..1", /not a range/],
  ["0.5..0.9", /with a step/],
  ["1..2:0", /not a range/],
  ["1..1e12", /may have 100,000/],
])("the list %j is refused", ([text, message]) => {
  expect(() => parseValues(text)).toThrow(message);
});

test("runs cover every combination, with the seed turning fastest", () => {
  const grid = gridOf(
    [
      { key: "seed", values: [7, 8] },
      { key: "policy", values: ["a", "b"] },
    ],
    1,
  );
  const runs = Array.from({ length: runCount(grid) }, (_, run) => valuesAt(grid, run).join(""));
  expect(runs).toEqual(["a7", "a8", "b7", "b8"]);
});

test("a grid may have 100,000 runs", () => {
  const withSeeds = (seeds) => gridOf([{ key: "seed", values: parseValues(`1..${seeds}`) }], 1);
  const crossed = (seeds) =>
    gridOf([{ key: "machines", values: parseValues("1..10") }, ...withSeeds(seeds)], 1);
  expect([withSeeds(100_000), crossed(10_000)].map(runCount)).toEqual([100_000, 100_000]);
  expect(() => withSeeds(100_001)).toThrow("may have 100,000");
  expect(() => crossed(10_001)).toThrow("This makes 100,010 runs");
});

test("a repeated key, a repeated value and a huge grid are refused", () => {
  const axis = (key, list) => ({ key, values: parseValues(list) });
  expect(() => gridOf([axis("load", "1"), axis("load", "2")], 1)).toThrow(/set twice/);
  expect(() => gridOf([axis("seed", "1..3,2")], 1)).toThrow(/"2" twice/);
  expect(() => gridOf([axis("seed", "1..1000"), axis("machines", "1..101")], 1)).toThrow(/101,000 runs/);
});

test("a key given with a policy's name wins over the grid's, and hides no other", () => {
  const settings = (policy, key) =>
    settingsAt(
      gridOf(
        [
          { key: "policy", values: [policy] },
          { key, values: [0.1] },
        ],
        5,
      ),
      0,
    );
  expect(settings("a:budget=0.2", "policy.budget")).toEqual({
    "policy.name": "a",
    "policy.budget": 0.2,
    seed: 5,
  });
  expect(settings("a:budget=0.2", "policy.epsilon")).toMatchObject({
    "policy.budget": 0.2,
    "policy.epsilon": 0.1,
  });
  expect(settings("easy:shed=priced:budget=0.2", "policy.epsilon")["policy.epsilon"]).toBeUndefined();
});
