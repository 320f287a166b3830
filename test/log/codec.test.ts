import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoder, eventOf, parseLine } from "../../src/log/codec/decoder.ts";
import { Encoder } from "../../src/log/codec/encoder.ts";
import { TokenBuffer } from "../../src/log/codec/token-buffer.ts";
import { lineOf } from "../../src/log/format.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { baseline, imperfect, policyA, policyB, scenarios } from "../support/arbitrary-scenarios.ts";
import { eventsOf } from "../support/runs.ts";

const runs = fc
  .tuple(
    imperfect(scenarios(fc.oneof(policyA, policyB, baseline))),
    fc.constantFrom(1, 1e-6, 1e-11),
    fc.array(fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.constant("\ud800".repeat(200)))),
  )
  .map(([scenario, resolution, ids]) => {
    const jobs = scenario.workload.jobs.map((job, i) => ({ ...job, id: ids[i] }));
    return eventsOf({ ...scenario, resolution, workload: { jobs } });
  });

const encoder = new Encoder();

function encode(events) {
  const buffer = new TokenBuffer();
  for (const event of events) buffer.add(event);
  return encoder.encode(buffer).slice();
}

const reversed = (event) => Object.fromEntries(Object.entries(event).reverse());

/** Spreading an event over its parsed line keeps the order of the line, and restores any field that the line lacks. */
function expectPlainLines(events) {
  const lines = events.map(lineOf);
  expect(lines).toEqual(events.map((event, i) => JSON.stringify({ ...JSON.parse(lines[i]), ...event })));
  expect(Buffer.from(encode(events)).toString()).toBe(`${lines.join("\n")}\n`);
}

test("the order of an event's keys makes no difference to its line", () => {
  fc.assert(
    fc.property(
      fc.oneof(
        runs,
        batchScenario().map((scenario) => eventsOf(scenario)),
      ),
      (events) => {
        expect(events.map(reversed).map(lineOf)).toEqual(events.map(lineOf));
        expect(Buffer.from(encode(events.map(reversed))).toString()).toBe(
          Buffer.from(encode(events)).toString(),
        );
      },
    ),
    { numRuns: 20 },
  );
});

test("the encoder writes what JSON.stringify would", () => {
  fc.assert(fc.property(runs, expectPlainLines), { numRuns: 50 });
});

test("it does so under batch policies too, whose jobs have details", () => {
  fc.assert(
    fc.property(batchScenario(), (scenario) => expectPlainLines(eventsOf(scenario))),
    { numRuns: 20 },
  );
});

test.each([
  0,
  9,
  10,
  9999,
  10_000,
  99_999_999,
  1e8,
  100_000_001,
  8_999_999_999_999_999,
  9_007_199_199_999_999,
  2 ** 53 - 1,
])("the time %d survives", (time) => {
  const event = { seq: 1, time, type: "run.ended" };
  expect(Buffer.from(encode([event])).toString()).toBe(`${JSON.stringify(event)}\n`);
  expect(new Decoder(encode([event])).plainEvent(1)).toEqual(event);
});

test("every event is read back, and most by the quick way", () => {
  let [quick, all] = [0, 0];
  fc.assert(
    fc.property(runs, ([{ setup }, ...events]) => {
      const decoder = new Decoder(encode(events));
      const read = events.map(() => {
        const event = decoder.plainEvent(setup.machines);
        all++;
        if (event) quick++;
        return event ?? eventOf(parseLine(decoder.line()), setup.machines);
      });
      expect(read).toEqual(events);
    }),
    { numRuns: 50 },
  );
  expect(quick / all).toBeGreaterThan(0.8);
});

test("whatever the quick way accepts of a damaged line, JSON.parse reads alike, and the encoder writes alike", () => {
  const lines = fc
    .sample(runs, { numRuns: 5, seed: 1 })
    .flatMap((events) => events.slice(1, 200).map(lineOf));
  const damage = fc.string({ unit: fc.constantFrom(...'0019-.e,"[]{}\\: '), maxLength: 2 });
  fc.assert(
    fc.property(fc.constantFrom(...lines), fc.nat(), fc.nat(2), damage, (line, draw, cut, inserted) => {
      const at = draw % line.length;
      const changed = line.slice(0, at) + inserted + line.slice(at + cut);
      const quick = new Decoder(Buffer.from(`${changed}\n`)).plainEvent(24);
      if (quick) expect(quick).toEqual(eventOf(parseLine(changed), 24));
      const sealed = new Decoder(Buffer.from(`${changed}\n`), true).plainEvent(24);
      if (sealed) expect(lineOf(sealed)).toBe(changed);
    }),
    { numRuns: 5000 },
  );
});

test.each([
  '{"seq":1,"time":0,"type":"work.started","job":-0,"machine":0}',
  '{"seq":1,"time":0,"type":"work.started","job":0,"machine":0,"seal":1}',
  '{"seq":1,"time":0,"type":"job.arrived","job":0,"id":"j","size":1,"weight":1}',
  '{"seq":1,"time":0,"type":"job.arrived","job":0,"id":"j","size":1,"weight":1,"seal":1}',
])("%s is valid, but does not pass for what the encoder writes", (line) => {
  expect(eventOf(parseLine(line), 1)).toBeDefined();
  expect(new Decoder(Buffer.from(`${line}\n`), true).plainEvent(1)).toBeUndefined();
});
