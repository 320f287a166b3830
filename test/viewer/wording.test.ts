import { expect, test } from "vitest";
import { readTime } from "../../src/base/typed-time.ts";
import { columnDurations } from "../../src/render/durations.ts";
import { whoDecides } from "../../src/replay/diff/who-decides.ts";
import { jobTest } from "../../src/viewer/model/job-query.ts";
import { PageRuler } from "../../src/viewer/model/page-ruler.ts";
import { changesInWords, runNames } from "../../src/viewer/model/run-names.ts";
import { eventsOf } from "../support/runs.ts";
import { record } from "./record.ts";

test.for([
  ["s", 0, 0, 1_875_319.15, "21 d 16 h 55 min 19.15 s"],
  ["ms", 0, 0, 250, "250 ms"],
  [undefined, 0, 0, 43_209.5, "43,209.5"],
  ["s", 9_000_000, 0, 9_003_600, "+1 h"],
  ["s", 0, 9_000_000, 9_003_600, "+1 h"],
] as const)(
  "a moment in %s, from %s and %s, is written as the axis writes it",
  ([unit, origin, first, time, text]) => {
    const span = { from: first * 1000, to: (first + 2_000_000) * 1000 };
    const ruler = new PageRuler({ unit, origin, resolution: 0.001 }, span);
    expect(ruler.reading(time)).toBe(text);
    const marks = ruler.marks(span, 900);
    expect(marks.length).toBeGreaterThan(3);
    expect(marks.map(({ tick }) => ruler.moment(tick))).toEqual(marks.map(({ label }) => label));
    if (text.startsWith("+"))
      expect(readTime(text, { unit, hasDates: false, first: origin + first })).toBe(time);
  },
);

test("two runs never share a name, and a changed log says so", () => {
  const run = (name, policy, machines, choices = {}) => ({
    input: { source: { name }, choices },
    recording: eventsOf({ machines, policy, workload: { jobs: [] } })[0],
  });
  const log = run("run.jsonl", "easy", 8);
  const others = [
    run("other.jsonl", "fcfs", 8, { policy: "fcfs" }),
    run("run.jsonl", "fcfs", 8),
    run("run.jsonl", "easy", 4),
    log,
  ];
  expect(others.map((other) => runNames(log, other))).toEqual([
    ["run.jsonl", "other.jsonl with policy=fcfs"],
    ["easy", "fcfs"],
    ["easy, machines 8", "easy, machines 4"],
    ["easy, first run", "easy, second run"],
  ]);
});

test("a run's changes include its trace options, and leave out choices that its policy ignores", () => {
  const source = { settings: { site: { holds: new Array(200).fill(0) } }, trace: { from: "3d" } };
  const choices = { epsilon: "0.2", shed: "priced", "shed-budget": "0.03" };
  const recording = eventsOf({ machines: 1, policy: "a", workload: { jobs: [] } })[0];
  expect(changesInWords({ input: { source, choices }, recording })).toBe("site, from=3d, epsilon=0.2");
});

test.for([
  ["job.dispatched", 3, "job.dispatched", 3, [true, true]],
  ["job.arrived", 3, "work.started", 1, [false, true]],
  ["job.allocated", 9, "job.allocated", 2, [false, true]],
  ["job.rejected", 2, "job.completed", 2, [true, false]],
  ["job.arrived", 1, "job.dispatched", 2, [false, false]],
])(
  "where runs part at %s %s and %s %s, only a decision made then counts",
  ([a, aTime, b, bTime, expected]) => {
    expect(whoDecides([{ event: { type: a, time: aTime } }, { event: { type: b, time: bTime } }])).toEqual(
      expected,
    );
  },
);

test("part of a user's name finds them, and a whole name finds no one else", () => {
  const jobs = ["ann", "Joanna", "bob"].map((user) => ({ release: 0, size: 1, user }));
  const recording = record(eventsOf({ machines: 1, policy: "fcfs", workload: { jobs } }));
  const found = (user) => [0, 1, 2].filter(jobTest(recording, { user }));
  expect(["AN", "ann", "jo", "x"].map(found)).toEqual([[0, 1], [0], [1], []]);
});

test("a column of times has one unit, in which the shortest still shows", () => {
  const column = (seconds) => seconds.map(columnDurations(seconds, "s"));
  expect(column([1800, 9000, 0])).toEqual(["0.5 h", "2.5 h", "0 h"]);
  expect(column([6, 259_200])).toEqual(["0.1 min", "4,320 min"]);
});

test("a clock that counts from a known start shows dates, and its axis marks midnights", () => {
  const span = { from: 0, to: 5 * 86_400 };
  const ruler = new PageRuler({ unit: "s", origin: 0, resolution: 1 }, span, Date.UTC(2002, 6, 28, 7) / 1000);
  expect(ruler.reading(65)).toBe("2002-07-28 07:01:05");
  expect(ruler.read("2002-07-28T08:00", 0)).toBe(3600);
  expect(ruler.marks(span, 600).map(({ tick }) => ruler.moment(tick))).toContain("2002-07-29 00:00:00");
});
