import { existsSync, readFileSync } from "node:fs";
import { lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { replay, simulate, summarise, verify } from "../../src/index.ts";
import { workspace } from "../support/command.ts";
import { logOf } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";
import { LOGS } from "./logs.ts";

describe.each(LOGS)("the format $format log $name", ({ name, stem, text }) => {
  const log = `${stem}.jsonl`;
  const policyFile = existsSync(`${stem}.mjs`) ? `${stem}.mjs` : undefined;
  // Notes are sentences for people, and may be reworded.
  const { notes: _notes, ...summary } = JSON.parse(readFileSync(`${stem}.json`, "utf8"));

  const ownPolicy = async () => policyFile && (await import(policyFile)).default;

  async function written(input: string) {
    const events = simulate(input, { policy: await ownPolicy() });
    return logOf(await lastValueFrom(events.pipe(toArray()))).toString();
  }

  test("replays to its stored summary", async () => {
    const notices: unknown[] = [];
    const events = replay(log, { onNotice: (notice) => notices.push(notice) });
    expect(await summarise(events)).toMatchObject(summary);
    expect(notices).toEqual([]);
  });

  test("verifies", async () => {
    expect(await verify(log, await ownPolicy())).toMatchObject({
      ok: true,
      simulation: { status: "passed" },
    });
  });

  test("is written again by running it", async () => {
    expect(await written(log)).toBe(text);
  });

  if (name === "swf") {
    // This trace says more of its jobs than format 1 can hold, so a later log of it may hold more.
    test("has the results that its scenario still gives", async () => {
      const { id: _id, ...results } = summary;
      expect(await summarise(simulate(`${stem}.yaml`))).toMatchObject(results);
    });
  } else {
    test("is written again by its scenario", async () => {
      expect(await written(`${stem}.yaml`)).toBe(text);
    });
  }
});

test.each(LOGS.filter(({ name }) => name === "b" || name === "easy"))(
  "the command writes the format $format log $name again",
  ({ stem, text }) => {
    expect(workspace().flowshed(["run", `${stem}.yaml`, "--log", "-"]).stdout).toBe(text);
  },
);

// The B-tree's shape sets the order in which `greedy` adds up fractions, and no stored log has a queue this long.
test("long queues of fractional weights give the checksum that the first release gave", () => {
  const generate = {
    count: 6000,
    arrivals: { process: "poisson", load: 4 },
    size: { distribution: "uniform", min: 1, max: 100 },
    weight: { distribution: "uniform", min: 0.1, max: 3 },
  };
  const log = logOf(eventsOf({ machines: 2, policy: "greedy", workload: { generate } }));
  expect(String(log.subarray(-100))).toContain(
    "1c8ecc4c75d335a2e106f1ef0e2b0d6eea4ee3b3ee02e90b4256b9e65a054b11",
  );
});
