import { expect, test } from "vitest";
import { TRACE_FLAGS } from "../../../src/workload/traces/flags.ts";

function parsed(flag: string, ...texts: string[]) {
  const { parse } = TRACE_FLAGS.find((one) => one.flag === flag);
  return texts.reduce((earlier, text) => parse(text, earlier), undefined);
}

test("a repeated flag adds to its earlier pairs", () => {
  expect(parsed("--weights", "high=4,*=1", "low=0.5")).toEqual({ high: 4, "*": 1, low: 0.5 });
});

test("a comma that no key follows belongs to the value", () => {
  expect(parsed("--columns", "size=Time, total,id=1")).toEqual({ size: "Time, total", id: "1" });
});

test("a unit for one role wins over the unit for all, in either order", () => {
  expect(parsed("--units", "ms", "size=h")).toMatchObject({ release: "ms", size: "h" });
  expect(parsed("--units", "size=h", "ms")).toMatchObject({ release: "ms", size: "h" });
});

test("a misspelt role or unit gets a suggestion", () => {
  expect(() => parsed("--columns", "siz=a")).toThrow(/Did you mean "size"/);
  expect(() => parsed("--units", "mins")).toThrow(/Did you mean "min"/);
});

test("--where gathers values, and knows !=", () => {
  expect(parsed("--where", "queue=a,b,state!=FAILED", "queue=c")).toEqual({
    queue: ["a", "b", "c"],
    state: { not: ["FAILED"] },
  });
  expect(() => parsed("--where", "queue=a", "queue!=b")).toThrow(/both = and !=/);
});

test("a slip in a time is found before the trace is read", () => {
  expect(() => parsed("--from", "+2 fortnights")).toThrow(/not a length of time/);
});
