import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { packed } from "./fixtures.ts";
import { numericJob, some, survives } from "./round-trip.ts";
import { load, refusal, utc } from "./support.ts";

// The fixtures were written by openpyxl, XlsxWriter and PyArrow.
const T = utc("2026-03-04T10:00:00");

/** A workbook of one sheet with this XML for its rows. */
function withRows(xml: string) {
  const parts = unzipSync(packed("mac-dates.xlsx"));
  const sheet = Buffer.from(`<worksheet><sheetData>${xml}</sheetData></worksheet>`);
  return zipSync({ ...parts, "xl/worksheets/sheet1.xml": sheet });
}

function workbook(...rows: (string | number | bigint)[][]) {
  const cell = (value, at: string) =>
    typeof value === "string"
      ? `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
      : `<c r="${at}"><v>${value}</v></c>`;
  const row = (cells, i: number) =>
    cells.map((value, j: number) => cell(value, `${"ABCDEF"[j]}${i + 1}`)).join("");
  return withRows(rows.map((cells, i) => `<row r="${i + 1}">${row(cells, i)}</row>`).join(""));
}

describe("a workbook", () => {
  test("gives dates and lengths of time, from the sheet that has jobs, under a title and above a total", async () => {
    const trace = await load(packed("dates.xlsx"));
    expect(trace.jobs).toMatchObject([
      { id: "j0", release: T, size: 90, details: { processors: 4, user: 'a "b" c' } },
      { id: "j1", release: T + 61, size: 93_784 },
      { id: "j2", release: T + 14 * 3600, size: 0.5 },
    ]);
    expect(trace).toMatchObject({ format: "xlsx", unit: "s", skipped: { "total-row": 1 } });
    expect(trace.said).toContain('Read the sheet "Jobs", and not "Notes"');
  });

  test("keeps its milliseconds, and may count its days from 1904", async () => {
    const { jobs } = await load(packed("mac-dates.xlsx"));
    expect(jobs.map(({ release, size }) => [Math.round((release - T) * 1000), size])).toEqual(
      Array.from({ length: 20 }, (_, i) => [i * 1001, (i + 1) * 7]),
    );
  });

  test("reads back as it was written", () =>
    fc.assert(
      fc.asyncProperty(some(numericJob), async (jobs) => {
        const bytes = workbook(
          ["id", "release", "size"],
          ...jobs.map(({ id, release, size }) => [id, release, size]),
        );
        expect((await load(bytes, {}, 100)).jobs).toMatchObject(
          jobs.toSorted((a, b) => a.release - b.release),
        );
      }),
      { numRuns: 20 },
    ));

  test("keeps a long id, and never takes a number's point for a thousands mark", async () => {
    const rows = [
      ["id", "release", "size"],
      [9007199254740993n, 0, 1.234],
    ];
    expect((await load(workbook(...rows))).jobs).toMatchObject([{ id: "9007199254740993", size: 1.234 }]);
    const mixed = workbook(...rows, [2, 1, "0,5"]);
    expect(await refusal(mixed)).toMatch(/line 3: .*\n.*--decimal comma/);
    expect((await load(mixed, { decimal: "comma" })).column("size")).toEqual([1.234, 0.5]);
  });

  test("has no use for --encoding, and says so", async () => {
    const trace = await load(workbook(["id", "release", "size"], ["é", 0, 1]), { encoding: "latin2" });
    expect([trace.jobs[0].id, trace.said]).toEqual(["é", "--encoding has no effect on this xlsx file."]);
  });

  test("may hold sacct's output", async () => {
    const row = (id: string) => [id, "2026-03-04T10:00:00", "00:01:00"];
    const trace = await load(workbook(["JobID", "Submit", "Elapsed"], row("1"), row("1.batch")));
    expect(trace).toMatchObject({ jobs: [{ size: 60 }], skipped: { "job-step": 1 } });
  });

  test.for([
    [withRows(""), "Every sheet of this workbook is empty"],
    [withRows('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), "cells in the workbook"],
    [packed("dates.xlsx").subarray(0, 3000), "The workbook is damaged"],
  ] as const)("is refused if it cannot be read (%#)", async ([bytes, problem]) => {
    expect(await refusal(bytes)).toContain(problem);
  });

  test("that claims to unpack past the limit is refused unread", async () => {
    const bytes = Buffer.from(packed("dates.xlsx"));
    bytes.writeUInt32LE(2 ** 28 + 1, bytes.indexOf("PK\x01\x02") + 24);
    expect(await refusal(bytes)).toContain("more than 256 MiB");
  });
});

describe("Parquet", () => {
  test.for(["snappy", "zstd", "gzip", "brotli", "lz4"])(
    "compressed with %s keeps its ids, microseconds and durations",
    async (codec) => {
      const trace = await load(packed(`${codec}.parquet`));
      expect(trace.jobs).toMatchObject([
        { id: "9007199254740993", release: T + 0.00025, size: 90, details: { user: "a" } },
        { id: "9007199254740994", release: T + 1.00025, size: 0.25 },
      ]);
      expect(trace).toMatchObject({ format: "parquet", unit: "s", records: 3 });
    },
  );

  test("may have nested columns, decimals and Spark's timestamps", async () => {
    const columns = { release: "time.submit", size: "time.run", requested: "limit" };
    expect((await load(packed("nested.parquet"), { columns })).jobs).toMatchObject([
      { release: T, size: 1.25, details: { requested: 60 } },
      { release: T + 1, size: 2.5, details: { requested: 120 } },
    ]);
  });
});

test("--format must agree with a binary file's content", async () => {
  expect(await refusal(packed("snappy.parquet"), { format: "csv" })).toContain("not in the format csv");
  expect(await refusal("release,size\n0,1\n", { format: "xlsx" })).toContain("not in the format xlsx");
});

test.for(["dates.xlsx", "snappy.parquet"])("no damage to %s crashes its reader or loses a record", (name) => {
  const whole = packed(name);
  const change = fc.tuple(fc.nat(whole.length - 1), fc.nat(255));
  return fc.assert(
    fc.asyncProperty(change, fc.boolean(), ([at, byte], skipBadRows) =>
      survives(Uint8Array.from(whole).with(at, byte), { skipBadRows }),
    ),
    { numRuns: 40 },
  );
});
