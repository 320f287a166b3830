import { describe, expect, test } from "vitest";
import { LOGS } from "./logs.ts";

function contentsOf(version: number) {
  const logs = LOGS.filter(({ format }) => format === version).map(({ text }) =>
    text
      .trim()
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
  );
  const events = logs.flat();
  const ofType = (...types: string[]) => events.filter(({ type }) => types.includes(type));
  return { logs, events, ofType, setups: logs.map(([header]) => header.setup) };
}

test("each log is of its folder's format", () => {
  for (const { format, name, text } of LOGS)
    expect(JSON.parse(text.split("\n")[0]).version, name).toBe(format);
});

// The lists are those of each format, spelt out because the live ones grow.
describe("between them, the format 1 logs hold", () => {
  const { logs, events, setups, ofType } = contentsOf(1);
  const arrivals = ofType("job.arrived");

  test.each([
    [
      "policy",
      setups.map(({ policy }) => policy.name),
      "a b random round-robin shortest-queue power-of-two least-work greedy shed-largest custom",
    ],
    ["order of service", setups.flatMap(({ policy }) => policy.serve ?? []), "follow-plan densest fifo"],
    [
      "event type",
      events.map(({ type }) => type),
      `run.started run.ended job.arrived job.dispatched job.completed job.rejected job.shelved
       work.started work.stopped plan.started plan.stopped plan.shelved plan.finished plan.dropped
       chart.moved phase.started phase.ended stack.pushed stack.popped machine.failed machine.recovered`,
    ],
    [
      "reason for rejection",
      ofType("job.rejected").map(({ reason }) => reason),
      "too-big queues-full carried-over shelved trimmed expired largest queue-cap timed-out policy",
    ],
    [
      "cause of a stop",
      ofType("work.stopped", "plan.stopped").map(({ cause }) => cause),
      "preempted rejected shelved outage",
    ],
    [
      "phase ending",
      ofType("phase.ended").map(({ ending }) => ending),
      "early-big-job too-many-rejections trim-too-costly estimate-lowered",
    ],
  ])("every %s", (_, seen, released) => {
    expect(new Set(seen)).toEqual(new Set(released.split(/\s+/)));
  });

  const outages = setups.flatMap((setup) => setup.outages);
  const hasTie = (first: string, second: string) =>
    logs.some((log) =>
      log.some(
        (one) =>
          one.type === first &&
          log.some((other) => other !== one && other.type === second && other.time === one.time),
      ),
    );

  test.each(
    Object.entries({
      "a range of machines": arrivals.some(({ machines }) => machines?.some(Array.isArray)),
      "a list of machines": arrivals.some(({ machines }) => machines?.some(Number.isInteger)),
      "a job of no weight": arrivals.some(({ weight }) => weight === 0),
      groups: setups.some(({ groups }) => groups.length > 1),
      "a speed": ofType("job.dispatched").some(({ service }) => service !== undefined),
      "a listed outage": outages.some((outage) => "from" in outage),
      "a drawn outage": outages.some((outage) => "mttf" in outage),
      "two arrivals at once": hasTie("job.arrived", "job.arrived"),
      "an arrival at a completion": hasTie("job.arrived", "job.completed"),
      "a failure at a completion": hasTie("machine.failed", "job.completed"),
      "an epoch origin": setups.some(({ origin }) => origin > 1e9),
      "a negative origin": setups.some(({ origin }) => origin < 0),
      "skipped records": setups.some(({ workload }) => Object.keys(workload.skipped).length > 0),
    }),
  )("%s", (_, isHeld) => {
    expect(isHeld).toBe(true);
  });
});

describe("between them, the format 2 logs hold", () => {
  const { events, setups, ofType } = contentsOf(2);

  test.each([
    ["policy", setups.map(({ policy }) => policy.name), "fcfs easy conservative recorded custom-batch"],
    [
      "key of a policy",
      setups.flatMap(({ chosen }) => chosen),
      "order backfill times shed workBudget standIns",
    ],
    ["field of a job", ofType("job.arrived").flatMap(Object.keys), "processors requested user recordedStart"],
    ["event type", events.map(({ type }) => type), "job.queued job.reserved job.allocated"],
    [
      "reason for rejection",
      ofType("job.rejected").map(({ reason }) => reason),
      "priced stand-in largest queue-cap timed-out",
    ],
    [
      "cause of a start",
      ofType("job.allocated").map(({ cause }) => cause),
      "head ends-by-shadow uses-extra booked recorded policy",
    ],
    [
      "cause of a skip",
      setups.flatMap(({ workload }) => Object.keys(workload.skipped)),
      "too-wide no-recorded-start",
    ],
    ["field of the header", setups.flatMap(Object.keys), "added"],
  ])("every new %s", (_, seen, added) => {
    expect(seen).toEqual(expect.arrayContaining(added.split(" ")));
  });
});
