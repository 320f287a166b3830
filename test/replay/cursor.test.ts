import fc from "fast-check";
import { expect, test } from "vitest";
import { momentOf } from "../../src/analysis/state/moment.ts";
import { LogCursor } from "../../src/replay/cursor.ts";
import { stateAfter } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";

const size = { distribution: "log-normal", mean: 5, sigma: 1 };
const generate = { count: 14_000, arrivals: { process: "poisson", load: 0.8 }, size };
/** Longer than the cursor keeps. */
const events = eventsOf({ machines: 3, resolution: 0.01, policy: "b", workload: { generate } });

async function open() {
  const opened = { count: 0 };
  const cursor = await LogCursor.open(async function* () {
    opened.count++;
    for (let start = 0; start < events.length; start += 1000) yield events.slice(start, start + 1000);
  });
  return { cursor, opened };
}

test("after any moves, the cursor shows what folding from the start does", async () => {
  const { cursor } = await open();
  const isRare = ({ seq }) => seq % 70_000 === 5;
  const isRejection = ({ type }) => type === "job.rejected";
  const moves = fc.sample(
    fc.tuple(fc.nat(3), fc.nat(events.length + 5000), fc.constantFrom(isRare, isRejection)),
    40,
  );
  for (const [kind, number, wanted] of moves) {
    const from = cursor.seq;
    const near = from + (number % 7) - 3;
    const expected = [
      number,
      near,
      events.find((event) => event.seq > from && wanted(event))?.seq ?? from,
      events.findLast((event) => event.seq < from && wanted(event))?.seq ?? from,
    ][kind];
    if (kind < 2) await cursor.seek({ seq: expected });
    else expect(await cursor[kind === 2 ? "forward" : "backward"](wanted)).toBe(expected !== from);
    expect(cursor.moment).toEqual(momentOf(stateAfter(events.slice(0, Math.max(0, expected) + 1))));
  }
});

test("a short way back needs no second reading, and a long way does", async () => {
  const { cursor, opened } = await open();
  await cursor.seek({ seq: Infinity });
  await cursor.seek({ seq: cursor.seq - 30_000 });
  expect(opened.count).toBe(1);
  await cursor.seek({ time: 500.005 });
  expect([opened.count, cursor.moment.time]).toEqual([2, 500]);
  expect(cursor.seq).toBe(events.findLast(({ time }) => time <= 50_000).seq);
});
