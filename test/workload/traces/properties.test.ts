import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { FORMATS } from "../../../src/workload/traces/option-values.ts";
import { fullJob, numericJob, readsBack, some, survives, survivesDamage } from "./round-trip.ts";
import { lines, load, swfLine } from "./support.ts";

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

describe("the one value that settles an ambiguity may be anywhere", () => {
  /** Rows of three ambiguous values, of which the one at `place` is made to settle it. */
  const tables = (value: fc.Arbitrary<number>) =>
    fc.tuple(some(fc.tuple(value, value, value)), fc.nat(), fc.shuffledSubarray([0, 1, 2], { minLength: 3 }));
  const settled = (rows: number[][], place: number, settle: (value: number) => number) =>
    rows.map((row, i) =>
      row.map((value, j) => (3 * i + j === place % (3 * rows.length) ? settle(value) : value)),
    );
  const written = (rows: string[][], order: number[]) =>
    lines(...rows.map((row) => order.map((i) => row[i]).join(";")));

  test.for(["de", "en"])("the decimal mark, in %s", (locale) =>
    fc.assert(
      fc.asyncProperty(tables(fc.integer({ min: 1000, max: 999_999 })), async ([drawn, place, order]) => {
        const rows = settled(drawn, place, (value) => value + 0.25);
        const cells = rows.map((row) => row.map((value) => value.toLocaleString(locale)));
        const { jobs } = await load(written([["release", "size", "weight"], ...cells], order));
        expect(jobs.map(({ release, size, weight }) => [release, size, weight])).toEqual(
          rows.toSorted((a, b) => a[0] - b[0]),
        );
      }),
    ),
  );

  test.for(["en-GB", "en-US"])("the date order, in %s", (locale) => {
    const DAY = 86_400;
    const format = new Intl.DateTimeFormat(locale, { timeZone: "UTC" });
    return fc.assert(
      fc.asyncProperty(tables(fc.integer({ min: 1, max: 12 })), async ([drawn, place, order]) => {
        // A month each for the submission, the start and the end keeps them in order.
        const rows = settled(drawn, place, (day) => day + 12).map((row) =>
          row.map((day, month) => Date.UTC(2026, month, day) / 1000),
        );
        const cells = rows.map((row) => row.map((time) => format.format(time * 1000)));
        const { jobs } = await load(written([["submit", "start", "end"], ...cells], order));
        expect(jobs.map(({ release, size }) => [release, size / DAY])).toEqual(
          rows.toSorted((a, b) => a[0] - b[0]).map(([submit, start, end]) => [submit, (end - start) / DAY]),
        );
      }),
    );
  });
});

test("the fast path for plain rows changes nothing", () => {
  const cell = fc.oneof(
    { weight: 6, arbitrary: fc.nat(12).map(String) },
    fc.stringMatching(/^\d{1,18}(\.\d{0,18})?$/),
    fc.stringMatching(/^\d( \d){0,4}$/),
    fc.stringMatching(/^[0-9. ,-]{0,5}$/),
  );
  const table = fc.array(fc.array(cell, { minLength: 6, maxLength: 6 }), { maxLength: 40, size: "max" });
  const header = fc.shuffledSubarray(["id", "release", "size", "weight", "machines", "other"], {
    minLength: 5,
  });
  return fc.assert(
    fc.asyncProperty(header, table, async (names, rows) => {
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
  );
});

describe("no input crashes a reader or loses a record", () => {
  const options = fc.record(
    { format: fc.constantFrom(...FORMATS), skipBadRows: fc.boolean(), partitions: fc.boolean() },
    { requiredKeys: [] },
  );

  test("arbitrary bytes", () =>
    fc.assert(fc.asyncProperty(fc.uint8Array({ maxLength: 400, size: "max" }), options, survives)));

  test.for(Object.keys(WRITERS))("damaged %s", (format) => survivesDamage(WRITERS[format]));
});
