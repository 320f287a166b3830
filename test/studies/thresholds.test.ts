import { expect, test } from "vitest";
import { featuredOf, optionOf } from "../../src/studies/advise/options.ts";
import { checkRecord } from "../../src/studies/advise/record.ts";

test.each([
  ["mean", 150, null],
  ["mean", 151, "mean"],
  ["p95", 200, null],
  ["p95", 201, "p95"],
])("a %s wait of %d against 100 is far in: %s", (key, value, farIn) => {
  const base = { mean: 100, p95: 100 };
  const other = { ...base, [key]: value };
  expect(checkRecord(base, { wait: other }, false).farIn).toBe(farIn);
  expect(checkRecord(other, { wait: base }, false).farIn).toBe(farIn);
});

test.each([
  [949, 989, 1000, true],
  [951, 989, 1000, false],
  [949, 991, 1000, false],
  [949, 991, 949, true],
  [949, 991, 951, false],
])(
  "from 1000 each, a wait of %d, a flow of %d and a slowdown of %d help: %s",
  (wait, flow, slowdown, helps) => {
    const means = (wait, flow, slowdown) => ({
      wait: { mean: wait },
      flow: { mean: flow },
      slowdown: { mean: slowdown },
    });
    const option = optionOf(
      {},
      [0.05, 0.1],
      { summary: means(wait, flow, slowdown) },
      means(1000, 1000, 1000),
    );
    expect(option.helps).toBe(helps);
  },
);

test("the option to lead with is the one whose budget is nearest to 5%", () => {
  expect(featuredOf([0.049, 0.05, 0.051].map((budget) => ({ budget, helps: true })))).toBe(1);
});
