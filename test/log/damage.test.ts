import { constants, gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Ruler } from "../../src/base/ruler.ts";
import {
  diff,
  explain,
  exportLog,
  InputError,
  listEvents,
  load,
  replay,
  shrink,
  simulate,
  stateAt,
  summarise,
  verify,
} from "../../src/index.ts";
import { readLog } from "../../src/log/open.ts";
import { formatDifference } from "../../src/render/text/difference.ts";
import { formatExplanation } from "../../src/render/text/explanation.ts";
import { formatMoment } from "../../src/render/text/moment.ts";
import { formatSummary } from "../../src/render/text/summary.ts";
import { LogCursor } from "../../src/replay/cursor.ts";
import { formatEvent } from "../../src/replay/event-words.ts";
import { lowerLimits } from "../support/limits.ts";
import { anyScenario, logOf, logSpace, runsAt } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";

const logs = anyScenario
  .map((scenario) => ({ ...scenario, workload: { jobs: scenario.workload.jobs.slice(0, 25) } }))
  .map((scenario) => logOf(eventsOf(scenario)));

const position = fc.noBias(fc.nat());
const linesOf = (log) => log.toString().trimEnd().split("\n");
const joined = (lines) => Buffer.from(`${lines.join("\n")}\n`);

/** What each command does with a log, down to the text that it prints. */
function commands(log, other, output) {
  const rulers = [];
  const options = { onSetup: (setup) => rulers.push(new Ruler(setup)) };
  return {
    replay: async () => formatSummary(await summarise(replay(log))),
    at: async () => formatMoment(await stateAt(log, { time: 20 }, options), rulers.at(-1)),
    async events() {
      for await (const event of listEvents(log, {}, options)) formatEvent(event, rulers.at(-1));
    },
    async step() {
      const cursor = await LogCursor.open(() => readLog(log));
      try {
        await cursor.seek({ seq: Infinity });
        await cursor.backward(({ type }) => type === "job.rejected");
        formatMoment(cursor.moment, cursor.ruler);
      } finally {
        await cursor.close();
      }
    },
    async explain() {
      for (const id of ["1", "4", "9"]) formatExplanation(await explain(log, id, options), rulers.at(-1));
    },
    verify: () => verify(log),
    diff: async () => formatDifference(await diff(other, log, options), ["a", "b"], rulers.slice(-2)),
    perfetto: () => exportLog(log, "perfetto", output),
    batsim: () => exportLog(log, "batsim", output),
    run: () => summarise(simulate(log)),
    shrink: () => shrink(log, { flowAbove: 10 }, { effort: 2000 }),
  };
}

/** Each returns a changed log, and the first line that it changed. */
const lineEdits = fc.tuple(position, position, fc.nat(3)).map(([a, b, kind]) => (lines) => {
  const i = a % lines.length;
  const j = (i + 1 + (b % (lines.length - 1))) % lines.length;
  if (kind === 0) return [lines.toSpliced(i, 1), i + 1];
  if (kind === 1) return [lines.toSpliced(i, 0, lines[i]), i + 2];
  if (kind === 2) return [lines.with(i, lines[j]).with(j, lines[i]), Math.min(i, j) + 1];
  const digits = [...lines[i].matchAll(/(?<!"version":)\d/g)];
  const { index, 0: digit } = digits[b % digits.length];
  return [lines.with(i, lines[i].slice(0, index) + ((+digit + 1) % 10) + lines[i].slice(index + 1)), i + 1];
});

/** Edits that leave a line well formed, and so reach the folds. */
const fieldEdits = fc
  .tuple(
    position,
    position,
    position,
    fc.constantFrom(0, 1, 2, 7, -1, 0.5, 4e6, 2 ** 53 - 1, 1e300, null, "x", undefined),
  )
  .map(([a, b, c, value]) => (log) => {
    const lines = linesOf(log);
    const i = a % lines.length;
    const [line, donor] = [i, b % lines.length].map((index) => JSON.parse(lines[index]));
    const target = line.setup ? [line.setup, line.setup.policy][b % 2] : line;
    const keys = Object.keys(target);
    if (c % 3 === 0)
      return joined(lines.with(i, JSON.stringify({ ...donor, seq: line.seq, time: line.time })));
    target[keys[c % keys.length]] = value;
    return joined(lines.with(i, JSON.stringify(line)));
  });

const byteEdits = fc
  .tuple(position, fc.nat(40), fc.uint8Array({ maxLength: 8 }), fc.boolean(), fc.boolean())
  .map(([at, length, bytes, isZipped, isCut]) => (log) => {
    const whole = isZipped ? gzipSync(log) : log;
    const start = at % whole.length;
    return Buffer.concat([
      whole.subarray(0, start),
      bytes,
      whole.subarray(isCut ? Infinity : start + length),
    ]);
  });

test.each([
  ["bytes", byteEdits],
  ["fields", fieldEdits],
  ["lines", lineEdits.map((edit) => (log) => joined(edit(linesOf(log))[0]))],
])("with its %s corrupted, a log gives every command a result or a clear error", async (_, edits) => {
  const { save, path } = logSpace();
  await fc.assert(
    fc.asyncProperty(logs, edits, async (log, edit) => {
      const all = commands(save(edit(log)), save(log, "other.jsonl"), path("output"));
      for (const command of Object.values(all))
        await command().catch((error) => {
          if (!(error instanceof InputError)) throw error;
        });
    }),
    runsAt(0.4),
  );
});

test("a line that is edited, moved, repeated or missing fails verify at its place", async () => {
  const { save } = logSpace();
  await fc.assert(
    fc.asyncProperty(logs, lineEdits, async (log, edit) => {
      const [lines, place] = edit(linesOf(log));
      const { ok, integrity, invariants, simulation } = await verify(save(joined(lines)));
      const first = Math.min(...[integrity, invariants, simulation].map(({ line }) => line ?? Infinity));
      expect([ok, first]).toEqual([false, place]);
    }),
  );
});

test("a log cut anywhere after its header, gzipped or not, gives every command its whole events", async () => {
  const { save, path } = logSpace();
  await fc.assert(
    fc.asyncProperty(logs, position, fc.boolean(), async (log, at, isZipped) => {
      const whole = isZipped ? gzipSync(log) : log;
      const cut = whole.subarray(0, at % whole.length);
      const text = String(isZipped ? gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }) : cut);
      const lines = linesOf(log);
      const kept = text.split("\n").filter((line, i) => line === lines[i]).length;
      fc.pre(kept > 0 && kept < lines.length);

      const notices = [];
      const summary = await summarise(replay(save(cut), { onNotice: (notice) => notices.push(notice) }));
      expect(summary.events).toBe(kept - 1);
      expect(notices).toEqual([expect.stringContaining("is incomplete")]);
      expect((await verify(save(cut))).integrity).toMatchObject({ status: "failed", line: kept + 1 });
      for (const command of Object.values(commands(save(cut), save(log, "other.jsonl"), path("output"))))
        await command().catch((error) => expect(error.message).toMatch(/No job has the id|does not show/));
    }),
    runsAt(0.3),
  );
});

test("a line above the header is damage, where a file of another kind is bad input", async () => {
  const { save } = logSpace();
  const { integrity } = await verify(save(`# my run\n${logOf(eventsOf(await load("dozen")))}`));
  expect(integrity).toMatchObject({ status: "failed", line: 1 });
  await expect(verify(save("release,size\n0,1\n"))).rejects.toThrow("not a Flowshed log");
});

test("a line may be as long as the limit, which is checked a piece at a time", async () => {
  lowerLimits({ lineBytes: 2 ** 18 });
  const { record } = logSpace();
  const withId = (length) =>
    record({ machines: 1, workload: { jobs: [{ id: "x".repeat(length), release: 0, size: 1 }] } });
  expect(await verify(withId(2 ** 18 - 120))).toMatchObject({ ok: true });
  const { integrity } = await verify(withId(2 ** 19));
  expect(integrity).toMatchObject({
    status: "failed",
    line: 2,
    message: expect.stringContaining("longer than"),
  });
});

test("damaged gzip data is a failed check", async () => {
  const zipped = gzipSync(logOf(eventsOf(await load("dozen"))));
  zipped[zipped.length - 6] ^= 1;
  const { integrity } = await verify(logSpace().save(zipped));
  expect(integrity).toMatchObject({ status: "failed", message: expect.stringContaining("gzip") });
});

test.each([
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["a byte-order mark and CRLF, gzipped", (text) => gzipSync(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["CR alone", (text) => text.replaceAll("\n", "\r")],
  ["no last line end", (text) => text.trimEnd()],
  ["blank lines at the end", (text) => `${text}\n\n`],
])("%s changes nothing", async (_, resave) => {
  const events = eventsOf(await load("storm"));
  const log = logSpace().save(resave(logOf(events).toString()));
  expect(await verify(log)).toMatchObject({ ok: true, events: events.length - 1 });
  expect(logOf(eventsOf(await load(log))).equals(logOf(events))).toBe(true);
});

test("every command refuses a newer format version by name", async () => {
  const { save, path } = logSpace();
  const log = save(String(logOf(eventsOf(await load("dozen")))).replace('"version":1', '"version":7'));
  for (const command of Object.values(commands(log, log, path("output"))))
    await expect(command()).rejects.toThrow("format version 7");
});
