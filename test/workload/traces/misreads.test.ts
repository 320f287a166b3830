import { describe, expect, test } from "vitest";
import { roundingNotice } from "../../../src/workload/traces/rounding.ts";
import { fixture } from "./fixtures.ts";
import { lines, load, refusal, utc } from "./support.ts";

const TEN = utc("2026-01-05T10:00:00");
const sizesOf = async (content, options = {}) => (await load(content, options)).column("size");

describe("a row that settles its own ambiguity is read again", () => {
  test("of the date order", async () => {
    expect(await sizesOf(fixture("same-row-date.csv"))).toEqual([10 * 86_400, 3600]);
  });

  test("of the decimal mark", async () => {
    expect((await load(fixture("same-row-decimal.csv"))).column("release")).toEqual([35_322, 66_333]);
  });

  test("a row that is left out can still settle one", async () => {
    const text = lines("submit,runtime,queue", "13/04/2026,1,a", "03/04/2026,1,b");
    expect((await load(text, { where: { queue: "b" } })).column("release")).toEqual([
      utc("2026-04-03T00:00"),
    ]);
  });
});

describe("the size's column", () => {
  test("a time beats a size that may be bytes", async () => {
    const trace = await load(fixture("size-and-duration.csv"));
    expect([trace.column("size"), trace.said]).toEqual([
      [0.02, 0.5, 0.1],
      expect.stringContaining("--columns size=size"),
    ]);
  });

  test.for([
    ["timestamp,size,elapsed", "0,999,5"],
    ["timestamp,size,latency", "0,999,5"],
    ["submit,duration,runtime", "0,999,5"],
    ["submit,size,start,end", "0,999,1,6"],
    ["release,size,response_time", "0,5,999"],
    ["arrival,size,start,finish", "0,5,1,999"],
    ["submit,latency,start,end", "0,999,1,6"],
    ["submit,duration,elapsed", "0,5,5"],
  ])("of %s", async ([header, row]) => {
    expect(await sizesOf(lines(header, row))).toEqual([5]);
  });

  test.for([
    ["submit,runtime,service_time", "0,5,9", /line 2: "runtime" and "service_time" could each be/, "runtime"],
    ["timestamp,url,size", "0,/a,5", /count bytes/, "size"],
    ["timestamp,status,size", "0,200,5", /count bytes/, "size"],
    ["submit,size,walltime", "0,512,5", /--columns size=walltime/, "walltime"],
    ["timestamp,size,took_ms", "0,5,9", /--columns size=took_ms/, "size"],
  ] as const)("%s is a question", async ([header, row, question, answer]) => {
    expect(await refusal(lines(header, row), { skipBadRows: true })).toMatch(question);
    expect(await sizesOf(lines(header, row), { columns: { size: answer } })).toEqual([5]);
  });

  test("a duration that runs from the submission is not the time in service", async () => {
    const trace = await load(
      lines("submit,start,end,duration", "0,0,60,60", "0,600,660,660", "0,600,660,59"),
    );
    expect(trace.column("size")).toEqual([60, 60, 59]);
    expect(trace.said).toContain('"duration" includes the wait of 1 job');
  });

  test("a wait column shows it too", async () => {
    expect(await sizesOf(lines("submit,wait,end,duration", "0,50,60,60"))).toEqual([10]);
  });

  test("a scheduler's priority is no weight, unless the user says so", async () => {
    const text = lines("submit_time,run_time,partition,priority", "0,1,cpu,90000");
    const trace = await load(text);
    expect([trace.column("weight"), trace.said]).toEqual([
      [1],
      expect.stringContaining("--columns weight=priority"),
    ]);
    expect((await load(text, { columns: { weight: "priority" } })).column("weight")).toEqual([90_000]);
  });
});

describe("units", () => {
  test("following the hint about a clock in ms puts the size right too", async () => {
    const text = lines("timestamp,duration", `${TEN}000,200`);
    expect((await load(text)).said).toContain("--units release=ms,size=ms");
    expect(await load(text, { units: { release: "ms", size: "ms" } })).toMatchObject({
      unit: "ms",
      jobs: [{ size: 200 }],
    });
  });

  test.for(["", "000", "000000", "000000000"])(
    "beside a size with a unit, a time since 1970 shows its own (%s)",
    async (zeros) => {
      const trace = await load(lines("timestamp,duration_ms", `${TEN}${zeros},200`));
      expect(trace.jobs).toMatchObject([{ release: TEN, size: 0.2 }]);
    },
  );

  test.for([
    ["90000", "ms"],
    ["1.5", "min"],
  ] as const)("a duration of %s takes the unit that its start and end show", async ([value, unit]) => {
    const text = lines("start,end,duration", `2026-01-05T10:00:00,2026-01-05T10:01:30,${value}`);
    expect(await load(text)).toMatchObject({
      jobs: [{ size: 90 }],
      said: expect.stringContaining(`read in ${unit}`),
    });
  });

  test.for([
    ["timestamp,latency", "2026-01-05,60000", "size=ms"],
    ["start,end,duration", "2026-01-05T10:10:00,2026-01-05T10:11:05,60000", "size=ms"],
    ["start,end,duration", `${TEN}000,${TEN + 65}000,60`, "release=ms,size=s"],
  ])("for %s, the remedy gives the right size", async ([header, row, remedy]) => {
    expect(await refusal(lines(header, row))).toContain(`--units ${remedy}`);
    const units = Object.fromEntries(remedy.split(",").map((pair) => pair.split("=")));
    expect(await sizesOf(lines(header, row), { units })).toEqual([60]);
  });
});

describe("placeholders", () => {
  test("a start of 0 is no start", async () => {
    const trace = await load(fixture("start-zero.csv"));
    expect([trace.column("size"), trace.skipped]).toEqual([[60, 120], { "never-ran": 1 }]);
  });

  test("on a clock from 0, a start of 0 is real and an end of 0 is not", async () => {
    const trace = await load(fixture("alibaba-end0.csv"), { columns: { state: "none" } });
    expect([trace.column("size"), trace.skipped]).toEqual([[86_500, 60], { "still-running": 1 }]);
  });

  test.for([
    ...["0", "-1", "1970-01-01T00:00:00Z", "1970-01-01 01:00:00", "1969-12-31 19:00:00", "1900-01-01"],
    ...[
      "0001-01-01T00:00:00Z",
      "0000-00-00 00:00:00",
      "9999-12-31",
      "4294967294",
      "None",
      "1/1/0001 12:00:00 AM",
      "1970-01-01 00:00:01",
    ],
  ])("%s is no time", async (none) => {
    const [from, to] = ["2026-01-05T10:00:00", "2026-01-05T10:01:00"];
    const rows = [
      [from, from, to],
      [from, none, to],
      [from, from, none],
      [none, from, to],
    ];
    const skipped = { "never-ran": 1, "no-submit-time": 1, "still-running": 1 };
    expect(await load(lines("submit,start,end", ...rows.map(String)))).toMatchObject({
      jobs: [{ size: 60 }],
      skipped,
    });
    const timed = await load(lines("submit,start,end,runtime", ...rows.map((row) => `${row},60`)));
    expect(timed.skipped).toEqual(skipped);
  });

  test("a release of 0 among dates would stretch the trace over decades", async () => {
    const trace = await load(lines("submit,runtime", `${TEN},1`, "0,1", `${TEN + 1},1`, "4294967295,1"));
    expect([trace.column("release"), trace.skipped, trace.records]).toEqual([
      [TEN, TEN + 1],
      { "no-submit-time": 2 },
      4,
    ]);
    expect((await load(lines("release,size", "0,1", "1e9,1", "2e9,1"))).skipped).toEqual({});
  });

  test("a start before the submission gives neither a size nor a wait", async () => {
    const rows = [`${TEN},946684801,${TEN + 60}`, `${TEN},${TEN - 1},${TEN + 59}`];
    const bySpan = await load(lines("submit,start,end", ...rows));
    expect(bySpan).toMatchObject({
      jobs: [{ size: 60, details: { recordedStart: TEN } }],
      skipped: { "starts-before-release": 1 },
    });
    const timed = await load(lines("submit,start,end,runtime_s", ...rows.map((row) => `${row},60`)));
    expect(timed.jobs.map(({ details }) => details?.recordedStart)).toEqual([undefined, TEN]);
    expect(timed.said).toContain("The recorded start of 1 job comes before the release");
  });

  test("a timestamp that follows the start is when the row was written", async () => {
    expect((await load(lines("timestamp,start,end", "70,10,70"))).jobs).toMatchObject([
      { release: 10, size: 60 },
    ]);
  });

  test("a job's state shows that its time so far is no size", async () => {
    const trace = await load(lines("submit,elapsed,state", "0,5,DONE", "0,3,RUNNING", "0,0,Pending"));
    expect([trace.column("size"), trace.skipped]).toEqual([[5], { "never-ran": 1, "still-running": 1 }]);
  });

  test("a column that only sounds like an end costs no job", async () => {
    expect(await sizesOf(lines("submit,runtime,completed", `${TEN},5,1`, `${TEN},6,true`))).toEqual([5, 6]);
  });
});

describe("no jobs from a file with content is an error", () => {
  test.for([
    [lines("release,size", "0,0", "1,"), {}, /of 2 records.*1 no-size, 1 zero-size/],
    [lines("release,size", "0,x"), { skipBadRows: true }, /1 malformed.*\n.*line 2: "size" is "x"/],
    [
      lines("release,size,queue", "0,1,cpu"),
      { where: { queue: "gpu" } },
      /1 not-selected[\s\S]*Jobs have "cpu"/,
    ],
    [lines("release,size", "0,1", "5,1"), { from: 9 }, /2 outside-window[\s\S]*runs from 0 to 5/],
    [lines("1,2", "3,4", "release,size"), {}, /line 3: .*nothing follows "release", "size"/],
    [
      '{"jobs": [], "errors": [{"error": "denied"}]}',
      {},
      /"jobs" is empty, and the file also lists "errors"/,
    ],
    ["[[0, 1]]", {}, /no column .* among "0", "1"/],
    ['{"result": {"count": 0}}', {}, /no column .* among "result.count"/],
  ] as const)("%j", async ([text, options, found]) => {
    expect(await refusal(text, options)).toMatch(found);
  });

  test("a header alone has none, and says so", async () => {
    expect(await load("release,size\n")).toMatchObject({ jobs: [], notices: ["The file holds no records."] });
  });
});

describe("lost digits", () => {
  test("long ids in JSON stay as they are written, and strings are left alone", async () => {
    expect((await load(fixture("big-ids.jsonl"))).column("id")).toEqual([
      "1234567890123456789",
      "1234567890123456790",
    ]);
    const text = '[{"id":"a:12345678901234567,\\"","release":0.12345678901234567,"size":10000000000000000}]';
    expect((await load(text)).jobs).toMatchObject([
      { id: 'a:12345678901234567,"', release: 0.12345678901234566, size: 1e16 },
    ]);
  });

  test("compact dates are dates", async () => {
    expect((await load(fixture("compact-dates.csv"))).column("release")).toEqual([
      utc("2026-03-14T23:59"),
      utc("2026-03-15T00:01"),
    ]);
  });

  test.for([
    ["submit", "202603142359", "2026-03-14T23:59"],
    ["submit", "20260314235900250", "2026-03-14T23:59:00.250"],
    ["submit", "20260314_235900", "2026-03-14T23:59"],
    ["submit", "2.02603142359E+13", "2026-03-14T23:59"],
    ["submit_date", "20260314", "2026-03-14T00:00"],
  ])("%s of %s", async ([name, text, meant]) => {
    expect((await load(lines(`${name},size`, `${text},1`, `${text},1`))).column("release")).toEqual([
      utc(meant),
      utc(meant),
    ]);
  });

  test("a compact time of day is completed by its date", async () => {
    const trace = await load(lines("date,time,runtime", "20260314,235900,5", "20260315,100,5"));
    expect(trace.column("release")).toEqual([utc("2026-03-14T23:59"), utc("2026-03-15T00:01")]);
  });

  test("where a 0 hides them, the hint brings them out", async () => {
    const text = lines("submit,runtime", "0,5", "20260314235900,5");
    expect((await load(text)).said).toContain("--date-order ymd");
    expect((await load(text, { dateOrder: "ymd" })).column("release")).toEqual([utc("2026-03-14T23:59")]);
  });

  test("eight digits are a date only on request", async () => {
    const text = lines("release,size", "20260314,1");
    expect(await load(text)).toMatchObject({
      jobs: [{ release: 20_260_314 }],
      said: expect.stringContaining("--date-order ymd"),
    });
    expect((await load(text, { dateOrder: "ymd" })).column("release")).toEqual([utc("2026-03-14T00:00")]);
  });

  test.for([
    ["start_ns,end_ns", "1772560122123456789,1772560122123456989"],
    ["start,end", "2026-01-05T10:00:00.999999900Z,2026-01-05T10:00:01.0000001Z"],
  ])("a span of 200 ns between %s", async ([header, row]) => {
    expect(await sizesOf(lines(header, row))).toEqual([2e-7]);
  });

  test("sizes below a tick get a notice, until the resolution that it names is used", async () => {
    const trace = await load(fixture("nanoseconds.csv"));
    const at = (resolution: number) =>
      roundingNotice(trace, trace.on({ machines: 1, groups: [] }), resolution);
    expect(trace.column("size")).toEqual([1.5e-6, 2e-7, 4e-7]);
    expect(at(1e-6)).toMatch(/size of 3 jobs.*--resolution 1e-9 .*Releases .* stay rounded/);
    expect(at(1e-9)).toBeUndefined();
  });
});

test("--skip-bad-rows lifts no limit on a weight", async () => {
  expect(await refusal(fixture("weight-limit.csv"), { skipBadRows: true })).toMatch(
    /line 2: "weight" is 1e-19/,
  );
});
