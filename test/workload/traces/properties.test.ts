import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { machineSet } from "../../../machines/machine-set.ts";
import { InputError } from "../../../src/base/errors.ts";
import { recognise } from "../../../src/inputs/recognise.ts";
import { FORMATS } from "../../../src/workload/traces/formats.ts";
import { bytesOf, lines, load, swfLine } from "./support.ts";

const hundredths = (min: number) => fc.integer({ min, max: 1e9 }).map((value) => value / 100);
const numericJob = fc.record({ id: fc.nat().map(String), release: hundredths(0), size: hundredths(1) });
const textId = fc.string({ unit: fc.constantFrom(...'ab é日😀,;|\t"\n=\\') }).map((text) => `j${text}.`);
const fullJob = fc.record({
  id: fc.oneof(textId, fc.nat().map(String)),
  release: hundredths(0),
  size: hundredths(1),
  weight: hundredths(0),
  machines: fc.array(fc.nat(9), { maxLength: 5 }),
});
const some = <Job>(job: fc.Arbitrary<Job>) => fc.array(job, { minLength: 1, maxLength: 12 });

const ENCODINGS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];

/** How a file is saved and delivered, which must never matter. */
const saving = fc.record({
  encode: fc.constantFrom(...ENCODINGS),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r", "\r\r\n"),
  ending: fc.constantFrom("", "\n", "\n \n\n"),
  chunkBytes: fc.integer({ min: 1, max: 700 }),
});

/** Checks that whatever `write` makes of the jobs reads back as those jobs, by release. */
function readsBack<Job extends { release: number; machines?: number[] }, Style>(
  job: fc.Arbitrary<Job>,
  style: fc.Arbitrary<Style>,
  write: (jobs: Job[], style: Style) => string,
) {
  return fc.assert(
    fc.asyncProperty(
      some(job),
      style,
      saving,
      async (jobs, chosen, { encode, lineEnd, ending, chunkBytes }) => {
        const text = (write(jobs, chosen).replace(/\n$/, "") + ending).replaceAll("\n", lineEnd);
        const expected = jobs
          .map((one) => ({
            weight: 1,
            ...one,
            machines: one.machines?.length ? machineSet(one.machines) : undefined,
          }))
          .sort((a, b) => a.release - b.release);
        expect(recognise(encode(text), "file")).toBe("trace");
        expect((await load(encode(text), {}, chunkBytes)).jobs).toEqual(expected);
      },
    ),
  );
}

const WRITERS = {
  swf: (jobs, gap = " ") =>
    lines(
      "; Version: 2.2",
      ...jobs.map(({ id, release, size }) =>
        swfLine({ id, submit: release, run: size }).replaceAll(" ", gap),
      ),
    ),
  sacct(jobs, { name = "a", end = "" } = {}) {
    const time = (seconds: number) => new Date(Math.round(seconds * 1000)).toISOString().slice(0, -1);
    const clock = (seconds: number) => `${Math.floor(seconds / 86_400)}-${time(seconds).slice(11)}`;
    const rows = jobs.map(({ id, release, size }) => `${id}|${name}|${time(release)}|${clock(size)}${end}`);
    return lines(`JobID|JobName|Submit|Elapsed${end}`, ...rows);
  },
  batsim: (jobs, indent = 1) =>
    JSON.stringify(
      {
        jobs: jobs.map(({ id, release }, i) => ({ id, subtime: release, res: 1, profile: `p${i}` })),
        profiles: Object.fromEntries(jobs.map(({ size }, i) => [`p${i}`, { type: "delay", delay: size }])),
      },
      null,
      indent,
    ),
  json: (jobs, indent = 1) => JSON.stringify(jobs, null, indent),
  jsonl: (jobs) => lines(...jobs.map((job) => JSON.stringify(job))),
  csv(
    jobs,
    {
      delimiter = ",",
      quotes = false,
      locale = "en",
      useGrouping = false,
      title = "",
      reversed = false,
    } = {},
  ) {
    const number = (value: number) => value.toLocaleString(locale, { useGrouping, minimumFractionDigits: 2 });
    const rows = jobs.map(({ id, release, size, weight = 1, machines = [] }) => [
      id,
      ...[release, size, weight].map(number),
      machines.join(" "),
    ]);
    const all = [["ID", "Release", "Size", "Weight", "Machines"], ...rows];
    return (
      title +
      Papa.unparse(reversed ? all.map((row) => row.toReversed()) : all, { delimiter, quotes, newline: "\n" })
    );
  },
};

describe("written, varied and read back", () => {
  const indent = fc.nat(2);
  test("SWF", () => readsBack(numericJob, fc.constantFrom(" ", "\t", "   "), WRITERS.swf));
  test("sacct", () =>
    readsBack(
      numericJob,
      fc.record({ name: fc.stringMatching(/^[a-z| "]*$/), end: fc.constantFrom("", "|") }),
      WRITERS.sacct,
    ));
  test("Batsim", () => readsBack(numericJob, indent, WRITERS.batsim));
  test("JSON", () => readsBack(fullJob, indent, WRITERS.json));
  test("JSON Lines", () => readsBack(fullJob, indent, WRITERS.jsonl));
  test("CSV", () =>
    readsBack(
      fullJob,
      fc.record({
        delimiter: fc.constantFrom(",", ";", "\t", "|"),
        quotes: fc.boolean(),
        locale: fc.constantFrom("en", "de", "fr", "de-CH"),
        useGrouping: fc.boolean(),
        title: fc.constantFrom("", "Jobs, March\n\n"),
        reversed: fc.boolean(),
      }),
      WRITERS.csv,
    ));
});

test("the short cut for plain rows changes nothing", () => {
  const cell = fc.oneof(
    { weight: 6, arbitrary: fc.nat(12).map(String) },
    fc.stringMatching(/^\d{1,18}(\.\d{0,18})?$/),
    fc.stringMatching(/^\d( \d){0,4}$/),
    fc.stringMatching(/^[0-9. ,-]{0,5}$/),
  );
  const header = fc.shuffledSubarray(["id", "release", "size", "weight", "machines", "other"], {
    minLength: 5,
  });
  return fc.assert(
    fc.asyncProperty(header, some(fc.array(cell, { minLength: 6, maxLength: 6 })), async (names, rows) => {
      const outcome = async (padding: string) => {
        const text = lines(
          names.join(","),
          ...rows.map((row) => padding + row.slice(0, names.length).join(",")),
        );
        const { jobs, skipped, fingerprint, notices } = await load(text, { skipBadRows: true });
        return { jobs, skipped, fingerprint, notices };
      };
      // A leading space sends a row down the general path.
      expect(await outcome("").catch(String)).toEqual(await outcome(" ").catch(String));
    }),
    { numRuns: 400 },
  );
});

describe("no input crashes a reader or loses a record", () => {
  async function survives(bytes: Uint8Array, options: object) {
    recognise(bytes, "file");
    try {
      const { jobs, skipped, records } = await load(bytes, options);
      expect(Object.values(skipped).reduce((sum, count) => sum + count, jobs.length)).toBe(records);
      for (const { release, size, weight } of jobs)
        expect(Number.isFinite(release + size + weight) && size > 0).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }
  }
  const options = fc.record(
    { format: fc.constantFrom(...FORMATS), skipBadRows: fc.boolean(), partitions: fc.boolean() },
    { requiredKeys: [] },
  );

  test("arbitrary bytes", () =>
    fc.assert(fc.asyncProperty(fc.uint8Array({ maxLength: 400, size: "max" }), options, survives)));

  test.for(Object.keys(WRITERS))("damaged %s", (format) => {
    const splice = fc.tuple(
      fc.nat(),
      fc.nat(6),
      fc.string({ unit: fc.constantFrom(...'09e-.,:;|"[]{}#/ \n\0\x1b\\é'), maxLength: 3 }),
    );
    const damaged = fc.tuple(some(numericJob), fc.array(splice, { maxLength: 4 })).map(([jobs, splices]) =>
      splices.reduce((text, [place, length, insert]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + insert + text.slice(at + length);
      }, WRITERS[format](jobs)),
    );
    return fc.assert(
      fc.asyncProperty(damaged, fc.boolean(), (text, skipBadRows) =>
        survives(bytesOf(text), { skipBadRows }),
      ),
    );
  });
});
