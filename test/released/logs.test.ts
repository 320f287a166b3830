import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { replay, simulate, summarise, verify } from "../../src/index.ts";
import { workspace } from "../support/command.ts";
import customPolicy from "./fixtures/logs/custom.mjs";
import { FIXTURES } from "./surface.js";

const fixture = (name: string) => join(FIXTURES, "logs", name);
const read = (name: string) => readFileSync(fixture(name), "utf8");
const NAMES = readdirSync(fixture("")).flatMap((file) => /^(.*)\.jsonl$/.exec(file)?.[1] ?? []);

/** Notes are sentences for people, and may be reworded. */
function storedSummary(name: string) {
  const { notes: _, ...summary } = JSON.parse(read(`${name}.json`));
  return summary;
}

describe.each(NAMES)("the released log %s", (name) => {
  const log = fixture(`${name}.jsonl`);
  const policy = name === "custom" ? customPolicy : undefined;

  function written(input: string) {
    const space = workspace();
    const policyFlag = policy ? ["--policy", fixture("custom.mjs")] : [];
    const { status, stderr } = space.flowshed(["run", input, ...policyFlag, "--log", "again.jsonl"]);
    expect(status, stderr).toBe(0);
    return space.read("again.jsonl");
  }

  test("replays to its stored summary", async () => {
    const notices: unknown[] = [];
    const events = replay(log, { onNotice: (notice) => notices.push(notice) });
    expect(await summarise(events)).toMatchObject(storedSummary(name));
    expect(notices).toEqual([]);
  });

  test("verifies", async () => {
    expect(await verify(log, policy)).toMatchObject({ ok: true });
  });

  test("is written again by running it", () => {
    expect(written(log)).toBe(read(`${name}.jsonl`));
  });

  if (name === "swf") {
    // This trace says more of its jobs than format 1 can hold, so a later log of it may hold more.
    test("has the results that its scenario still gives", async () => {
      const { id: _, ...results } = storedSummary(name);
      expect(await summarise(simulate(fixture("swf.yaml")))).toMatchObject(results);
    });
  } else {
    test("is written again by its scenario", () => {
      expect(written(fixture(`${name}.yaml`))).toBe(read(`${name}.jsonl`));
    });
  }
});

// The lists are those of the release, spelt out because the live ones grow.
describe("between them, the released logs hold", () => {
  const logs = NAMES.map((name) =>
    read(`${name}.jsonl`)
      .trim()
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
  );
  const events = logs.flat();
  const setups = logs.map(([header]) => header.setup);
  const ofType = (...types: string[]) => events.filter(({ type }) => types.includes(type));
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
