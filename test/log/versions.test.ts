import { expect, test } from "vitest";
import { explain, replay, simulate, summarise, verify } from "../../src/index.ts";

// Users keep logs, so this one must open in every release. It is never written again once released.
const VERSION_1 = "test/log/fixtures/version-1.jsonl";

test("a log of format version 1 replays, verifies and runs again", async () => {
  const summary = await summarise(replay(VERSION_1));
  expect(summary).toMatchObject({ complete: true, jobs: { arrived: 5, completed: 4, rejected: 1 } });
  expect(await verify(VERSION_1)).toMatchObject({ ok: true, simulation: { status: "passed" } });
  expect(await summarise(simulate(VERSION_1))).toEqual(summary);
  expect((await explain(VERSION_1, "zoë")).jobs).toMatchObject([{ machine: 1, size: 1.5, weight: 4 }]);
});

test("a log of format version 3, with site rules, replays, verifies and runs again", async () => {
  const log = "test/log/fixtures/version-3.jsonl";
  const summary = await summarise(replay(log));
  expect(summary).toMatchObject({ complete: true, jobs: { arrived: 5, completed: 5 } });
  expect(await verify(log)).toMatchObject({ ok: true, simulation: { status: "passed" } });
  expect(await summarise(simulate(log))).toEqual(summary);
});
