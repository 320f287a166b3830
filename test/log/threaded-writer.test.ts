import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { ThreadedLogWriter } from "../../src/log/threaded-writer.ts";
import { LogWriter } from "../../src/log/writer.ts";
import { eventsOf, story } from "../support/runs.ts";

const events = eventsOf(
  story(
    "b",
    Array.from({ length: 300 }, (_, i) => [i, 1 + (i % 7), 0.5 + (i % 2)]),
  ),
);

/** Copies what it takes as late as it may: just before the call after next. */
async function textOf(writer, count) {
  const calls = [];
  for (const event of events.slice(0, count)) {
    writer.add(event);
    if (event.seq % 20 !== 0) continue;
    calls.push(await writer.take());
    if (calls.length > 1) calls[calls.length - 2] = [Buffer.concat(calls.at(-2))];
  }
  return Buffer.concat([...calls.flat(), ...(await writer.close()), ...(await writer.close())]).toString();
}

test.for([
  { run: "whole", count: events.length, ending: /"checksum":"sha256:\w+"}\n$/ },
  { run: "broken off", count: 999, ending: /\n{"seq":998,.*}\n$/ },
])("a second thread writes the same bytes of a run that is $run", async ({ count, ending }) => {
  const text = await textOf(new ThreadedLogWriter(), count);
  expect(text).toBe(await textOf(new LogWriter(createHash("sha256")), count));
  expect(text).toMatch(ending);
});
