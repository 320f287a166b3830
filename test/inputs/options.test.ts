import { expect, test } from "vitest";
import { load } from "../../src/index.ts";
import { readInput } from "../../src/inputs/read-input.ts";
import { bytesSource } from "../../src/io/source.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { TRACE_FLAGS } from "../../src/workload/traces/flags.ts";
import { logOf } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";

const jobs = [
  { id: "a", release: 0, size: 10, processors: 4, user: "ann" },
  { id: "b", release: 5, size: 10, user: "bob" },
  { id: "c", release: 9, size: 10, processors: 2, user: "ann" },
];
const SCENARIO = { machines: 4, policy: { name: "least-work" }, workload: { jobs } };
const LOG = logOf(eventsOf(SCENARIO));

async function runOf(content: string | Uint8Array, trace = {}) {
  const { workload, notices, setup } = prepare(await readInput(bytesSource("file", content), { trace }));
  const sizes = Object.fromEntries([...workload.jobs()].map(({ id, size }) => [id, size]));
  return { id: setup.id, sizes, skipped: workload.skipped, said: notices.join("\n") };
}

test.for([
  [{ wide: "scale" }, { a: 40, b: 10, c: 20 }, {}],
  [{ from: 5, to: "+9" }, { b: 10 }, { "outside-window": 2 }],
  [{ where: { user: "ann" } }, { a: 10, c: 10 }, { "not-selected": 1 }],
] as const)("%j applies to a log", async ([options, sizes, skipped]) => {
  const run = await runOf(LOG, options);
  expect([run.sizes, run.skipped]).toEqual([sizes, skipped]);
  expect(run.id).not.toBe((await runOf(LOG)).id);
});

test("an option that means nothing to a log is pointed out, and changes nothing", async () => {
  const run = await runOf(LOG, { partitions: true, dateOrder: "dmy" });
  expect(run.said).toMatch(/--partitions has no effect.*\n--date-order has no effect/);
  expect(run.id).toBe((await runOf(LOG)).id);
});

test("--wide on a log without processors says where they are", async () => {
  const log = logOf(eventsOf(await load("dozen")));
  expect((await runOf(log, { wide: "split" })).said).toMatch(
    /--wide has no effect.*\n.*use --wide on the trace/,
  );
});

test("every option is pointed out on a scenario that names no trace", async () => {
  const flags = TRACE_FLAGS.filter(({ key }) => key !== "format");
  const { said } = await runOf(
    JSON.stringify(SCENARIO),
    Object.fromEntries(flags.map(({ key }) => [key, true])),
  );
  for (const { flag } of flags) expect(said).toContain(`${flag} has no effect on this scenario`);
});
