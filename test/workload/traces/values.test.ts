import { describe, expect, test } from "vitest";
import { lines, load, refusal, utc } from "./support.ts";

const sizes = (delimiter: string, ...cells: string[]) =>
  lines(`release${delimiter}size`, ...cells.map((cell, i) => `${i}${delimiter}"${cell}"`));
const releases = (...cells: string[]) => lines("release,size", ...cells.map((cell) => `"${cell}",1`));

describe("numbers", () => {
  test.for([
    [",", ["1,234.5", "1,234"], [1234.5, 1234]],
    [";", ["1.234", "0,6"], [1234, 0.6]],
    [";", ["1.234", "0.6"], [1.234, 0.6]],
    ["\t", ["1,234", "1,234,567"], [1234, 1_234_567]],
    [";", ["1\u00a0234,5", "1'000", "1,5E+02"], [1234.5, 1000, 150]],
    [",", ["1.234", "+2", "１２"], [1.234, 2, 12]],
  ] as const)("between %j, %j", async ([delimiter, cells, values]) => {
    expect((await load(sizes(delimiter, ...cells))).column("size")).toEqual(values);
  });

  test("1,234 alone follows the delimiter's custom, with a notice", async () => {
    expect((await load(sizes(";", "1,234"))).said).toMatch(/read as 1\.234\. .*--decimal point/);
    expect((await load(sizes(",", "1,234"))).said).toMatch(/read as 1234\. .*--decimal comma/);
  });

  test("where there is no custom, the option settles it", async () => {
    expect(await refusal(sizes("\t", "5", "1,234"))).toMatch(/line 3: .*two ways.\n.*--decimal/);
    expect(await refusal(sizes(";", "1.234"))).toMatch(/--decimal/);
    expect((await load(sizes(";", "1.234"), { decimal: "comma" })).column("size")).toEqual([1234]);
  });

  test("a table cannot have both marks", async () => {
    expect(await refusal(sizes(";", "1,5", "2.5"))).toMatch(/line 3: .*\n.*"1,5" on line 2/);
  });
});

describe("durations", () => {
  test.for([
    ["1-02:03:04", 93_784],
    ["26:03:04", 93_784],
    ["1 day, 2:03:04", 93_784],
    ["1.02:03:04", 93_784],
    ["0 days 00:00:01.100000", 1.1],
    ["03:04.5", 184.5],
    ["P1DT2H3M4S", 93_784],
    ["1h 30m", 5400],
    ["600ms", 0.6],
    ["1.5 hours", 5400],
  ] as const)("%s", async ([text, seconds]) => {
    expect(await load(sizes(",", text))).toMatchObject({ unit: "s", jobs: [{ size: seconds }] });
  });

  test("01:30 is minutes and seconds, unless the unit is hours", async () => {
    const trace = await load(sizes(",", "01:30"));
    expect([trace.column("size"), trace.said]).toEqual([[90], expect.stringContaining("--units size=h")]);
    expect((await load(sizes(",", "01:30"), { units: { size: "h" } })).column("size")).toEqual([5400]);
  });

  test.for(["1:99:00", "5 parsecs", "PT", "2026-03-04"])("%s is none", async (text) => {
    expect(await refusal(sizes(",", text))).toMatch(/not a number or a duration/);
  });
});

describe("dates", () => {
  test.for([
    "2026-03-14T15:04:05",
    "2026-03-14 15:04:05.000Z",
    "2026-03-14T16:34:05+01:30",
    "2026-03-14 10:04:05 -0500",
    "2026-03-14 15:04:05+00",
    "2026-03-14 15:04:05 UTC",
    "20260314T150405Z",
    "2026/3/14 15:04:05",
    "14/03/2026 15:04:05",
    "3/14/2026 3:04:05 PM",
    "3/14/26, 3:04:05\u202fpm",
    "14.03.2026 15:04:05",
    "14-Mar-26 15:04:05",
    "March 14th, 2026 15:04:05",
    "Sat, 14 Mar 2026 15:04:05 GMT",
    "Sat Mar 14 15:04:05 UTC 2026",
    "14/Mar/2026:15:04:05 +0000",
  ])("%s", async (text) => {
    expect((await load(releases(text))).column("release")).toEqual([utc("2026-03-14T15:04:05")]);
  });

  test.for([
    "2026-02-30",
    "2026-02-30T10:00:00",
    "2026-13-01T10:00:00",
    "2026-13-01",
    "2026-03-14 25:00",
    "2026-03-14 15:04 CST",
  ])("%s is none", async (text) => {
    expect(await refusal(releases(text))).toMatch(/not a number or a date/);
  });

  test.for([
    ["3/14/2026 12:30 AM", "2026-03-14T00:30"],
    ["3/14/2026 12:30 PM", "2026-03-14T12:30"],
    ["14-Mar-68", "2068-03-14T00:00"],
    ["14-Mar-69", "1969-03-14T00:00"],
    ["03.04.2026", "2026-04-03T00:00"],
  ])("%s is %s", async ([text, meant]) => {
    expect((await load(releases(text))).column("release")).toEqual([utc(meant)]);
  });

  test("03/04/2026 needs the option", async () => {
    expect(await refusal(releases("03/04/2026"))).toMatch(
      /line 2: .*\n.*--date-order dmy .* or --date-order mdy/,
    );
    expect((await load(releases("03/04/2026"), { dateOrder: "mdy" })).column("release")).toEqual([
      utc("2026-03-04T00:00"),
    ]);
  });

  test("a date far down the file settles those before it", async () => {
    const trace = await load(releases(...Array(20_000).fill("03/04/2026"), "13/04/2026"));
    expect([trace.jobs.length, trace.jobs[0].release]).toEqual([20_001, utc("2026-04-03T00:00")]);
    expect(trace.said).toContain('Dates are day first, as "13/04/2026" on line 20002 shows.');
  });

  test("a time of day is completed by a date column", async () => {
    const trace = await load(lines("date,time,duration", "2026-03-14,23:00,1", "2026-03-15,01:00,1"));
    expect(trace.column("release")).toEqual([utc("2026-03-14T23:00"), utc("2026-03-15T01:00")]);
  });
});
