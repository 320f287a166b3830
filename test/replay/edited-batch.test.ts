import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { diff, explain, exportLog, load, stateAt, verify } from "../../src/index.ts";
import { logOf, logSpace, runsAt } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";

const backfill = await load("backfill");

test("a batch log with one number edited fails verify, and is answered or refused by the rest", async () => {
  const { save, path } = logSpace();
  const logs = ["easy", "conservative", "fcfs"].map((policy) =>
    logOf(eventsOf(backfill, { settings: { policy } })).toString(),
  );
  const quiet = { onNotice: () => {} };
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...logs),
      fc.noBias(fc.nat()),
      fc.constantFrom(0, 1, 2, 7, 99),
      async (text, pick, value) => {
        const numbers = [
          ...text.matchAll(/(?<="(?:job|machine|partition|processors|requested|start|extra)":|\[)\d+/g),
        ];
        const { index, 0: old } = numbers[pick % numbers.length];
        fc.pre(+old !== value);
        const log = save(text.slice(0, index) + value + text.slice(index + old.length));
        const { job = 0 } = JSON.parse(
          text.slice(text.lastIndexOf("\n", index) + 1, text.indexOf("\n", index)),
        );
        const verdict = await verify(log);
        expect([verdict.integrity.status, verdict.ok]).toEqual(["failed", false]);
        const answers = await Promise.allSettled([
          stateAt(log, { time: 12 }, quiet),
          explain(log, `j${job + 1}`, quiet),
          diff(log, save(text, "sound.jsonl"), quiet),
          exportLog(log, "batsim", path("out.csv"), quiet),
          exportLog(log, "perfetto", path("out.json"), quiet),
        ]);
        for (const answer of answers)
          if (answer.status === "rejected" && !(answer.reason instanceof InputError)) throw answer.reason;
      },
    ),
    runsAt(0.3),
  );
});
