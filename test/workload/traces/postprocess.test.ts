import { describe, expect, test } from "vitest";
import { fixture } from "./fixtures.ts";
import { lines, load, refusal, swfLine, utc } from "./support.ts";

describe("a window", () => {
  const days = lines(
    "id,submit,runtime_s,cpus,queue",
    ...[3, 1, 2, 4].map((day) => `d${day},2026-03-0${day},60,${day},q${day}`),
  );

  test.for([
    [{ from: "2026-03-02", to: "2026-03-04" }],
    [{ from: "+1d", to: "+2d1h" }],
    [{ from: utc("2026-03-02T00:00"), to: "2026-03-04T01:00+01:00" }],
  ])("%j has its start and not its end", async ([options]) => {
    const trace = await load(days, options);
    expect(trace.column("id")).toEqual(["d2", "d3"]);
    expect(trace).toMatchObject({ records: 4, wideJobs: 2, skipped: { "outside-window": 2 } });
  });

  test("what it leaves out is not split, and makes no group", async () => {
    const trace = await load(days, { from: "+1d", to: "+2d", wide: "split", partitions: true });
    expect([trace.column("id"), trace.skipped]).toEqual([["d2#1", "d2#2"], { "outside-window": 3 }]);
    expect(trace.cluster?.groups.map(({ name }) => name)).toEqual(["q2"]);
  });

  test("it applies to every format", async () => {
    const swf = lines(...[0, 3600, 7200].map((submit) => swfLine({ submit })));
    expect((await load(swf, { from: "+1h", to: 7200 })).column("release")).toEqual([3600]);
  });

  test("plain numbers that are times since 1970 take dates", async () => {
    expect((await load(fixture("start-zero.csv"), { from: "2026-01-05T10:00:01" })).column("id")).toEqual([
      "3",
    ]);
  });

  test.for([
    [{ from: "2026-03-01" }, /is a date, and this input's times are not/],
    [{ from: "+1h" }, /--units s/],
    [{ from: 5, to: "+2" }, /window is empty/],
    [{ to: "soon" }, /"soon" is not a time/],
  ] as const)("%j is refused on a plain clock", async ([options, problem]) => {
    expect(await refusal(lines("release,size", "0,1", "9,1"), options)).toMatch(problem);
  });
});

describe("a gap", () => {
  const around = (...strays: number[]) =>
    lines(
      "release,size",
      ...[...strays, ...Array.from({ length: 50 }, (_, i) => 1000 + i)].map((release) => `${release},1`),
    );

  test("the notice's --from closes it", async () => {
    const from = /1 job came up to 90 d before the rest.* --from (\S+)/.exec(
      (await load(fixture("sacct-window.txt"))).said,
    )?.[1];
    const trace = await load(fixture("sacct-window.txt"), { from });
    expect([trace.skipped, trace.said]).toEqual([
      { "outside-window": 1 },
      expect.not.stringContaining("gap"),
    ]);
  });

  test("stragglers may be spread out, and at either end", async () => {
    const { said } = await load(around(0, 300, 600, 900, 5000));
    expect(said).toMatch(
      /4 jobs came up to 1,000 before .* --from 1000 .*\n.*1 job came up to 3,951 after .* --to 5000 /,
    );
  });

  test.for([30, 50])("two exports joined, of %i jobs and 50, have one between them", async (count) => {
    const { notices } = await load(around(...Array.from({ length: count }, (_, i) => i)));
    expect(notices).toEqual([expect.stringMatching(new RegExp(`${count} jobs .* --from 1000 `))]);
  });

  test("a lull is none", async () => {
    expect((await load(around(985))).notices).toEqual([]);
  });
});

describe("--where", () => {
  const text = lines(
    "id,release,size,Partition,state",
    "a,0,1,GPU,DONE",
    "b,1,1,cpu,DONE",
    "c,2,x,big,DONE",
    "d,3,1,gpu,CANCELLED by 7",
  );

  test.for([
    [{ partition: "gpu" }, "a,d"],
    [{ partition: ["cpu", "gpu"], state: { not: "cancelled" } }, "a,b"],
    [{ release: 1 }, "b"],
  ] as const)("%j keeps %s, and counts the rest", async ([where, ids]) => {
    const trace = await load(text, { where });
    expect([String(trace.column("id")), trace.skipped]).toEqual([
      ids,
      { "not-selected": 4 - trace.jobs.length },
    ]);
  });

  test("it sees rows of plain numbers too", async () => {
    const trace = await load(lines("release,size,queue", "0,1,1", "1,1,2", "2,1,1"), { where: { queue: 1 } });
    expect(trace.column("release")).toEqual([0, 2]);
  });

  test("it may name a role, or a key that JSON's first records lack", async () => {
    const owners = await load(lines("release,size,owner", "0,1,ann", "1,1,bo"), { where: { user: "bo" } });
    const late = lines(...Array(150).fill('{"release":0,"size":1}'), '{"release":1,"size":1,"gpu":true}');
    expect([
      owners.column("release"),
      (await load(late, { where: { gpu: true } })).column("release"),
    ]).toEqual([[1], [1]]);
  });

  test("a slip in the column or a value is named", async () => {
    expect(await refusal(text, { where: { partiton: "gpu" } })).toMatch(/Did you mean "Partition"/);
    expect((await load(text, { where: { partition: ["gpu", "cpus"] } })).said).toContain(
      '--where names "cpus", which no job has',
    );
  });
});

test("a release can be the end less the size", async () => {
  expect((await load(fixture("end-duration.csv"))).jobs).toMatchObject([
    { release: 1, size: 11 },
    { release: 6, size: 4 },
  ]);
  const logged = await load(lines("ts,duration_ms", "2026-01-05T10:00:01Z,250"), { columns: { end: "ts" } });
  expect(logged.column("release")).toEqual([utc("2026-01-05T10:00:00.750")]);
});

describe("a size as a weighted sum", () => {
  const text = lines(
    "TIMESTAMP,ContextTokens,Generated tokens,a_ms,b_s",
    "2026-01-05 10:00:00,1000,10,500,2",
  );

  test.for([
    ["0.0002*ContextTokens+0.03*GeneratedTokens", 0.5],
    [" contexttokens * 2e-4 + Generated tokens / 50 + 0.1", 0.5],
    ["a_ms+b_s", 2.5],
    ["b_s-a_ms", 1.5],
    ["0.001*a_ms", 0.5],
  ] as const)("%s", async ([size, seconds]) => {
    expect(await load(text, { columns: { size } })).toMatchObject({
      unit: "s",
      jobs: [{ size: seconds }],
      columns: { size },
    });
  });

  test("it takes a unit, and a row that lacks a term has no size", async () => {
    const trace = await load(lines("t,a,b", "0,1,2", "1,1,"), {
      columns: { size: "2*a+b+1" },
      units: { size: "ms" },
    });
    expect([trace.column("size"), trace.skipped]).toEqual([[0.005], { "no-size": 1 }]);
  });

  test.for([
    ["2*ContextToken", /Did you mean "ContextTokens"/],
    ["a_ms*b_s", /nor a weighted sum/],
    ["2*(a_ms+b_s)", /nor a weighted sum/],
    ["a_ms/0", /nor a weighted sum/],
    ["1+1", /nor a weighted sum/],
    ["a_ms+", /nor a weighted sum/],
    ["a_ms+process.exit(1)", /nor a weighted sum/],
    ["a_ms-b_s", /The sum is -1.5/],
  ] as const)("%s is refused", async ([size, problem]) => {
    expect(await refusal(text, { columns: { size } })).toMatch(problem);
  });
});

describe("what batch policies need", () => {
  const detailsOf = async (text: string, options = {}) => (await load(text, options)).column("details");

  test("a start, or else a wait, gives the recorded start", async () => {
    const text = lines(
      "release,size,processors,requested,user,start,wait",
      "1,2,4,3,ann,5,",
      "1,2,1,UNLIMITED,,,2",
    );
    expect(await detailsOf(text)).toEqual([
      { processors: 4, requested: 3, user: "ann", recordedStart: 5 },
      { recordedStart: 3 },
    ]);
  });

  test("a requested time shares the size's unit, unless it has its own", async () => {
    expect(await detailsOf(lines("submit,runtime_min,requested", "2026-01-05,1,2"))).toEqual([
      { requested: 120 },
    ]);
    expect(
      await detailsOf(lines("submit,runtime,limit_h", "0,1,2"), { units: "s", columns: { requested: 3 } }),
    ).toEqual([{ requested: 7200 }]);
  });

  test("one that cannot be read costs no job, and gets a notice", async () => {
    const trace = await load(lines("release,size,requested", "0,1,2GB"));
    expect([trace.column("details"), trace.said]).toEqual([
      [undefined],
      expect.stringContaining('"requested" is "2GB"'),
    ]);
  });

  test("a user is one, however the accents are stored", async () => {
    const details = await detailsOf(lines("release,size,user", "0,1,Zo\u00eb", "0,1,Zoe\u0308(1001)"));
    expect(details).toEqual([{ user: "Zoë" }, { user: "Zoë" }]);
  });

  test("a job that was split or scaled holds one processor", async () => {
    const text = lines("release,size,cpus,requested", "0,1,2,3");
    expect(await detailsOf(text, { wide: "split" })).toEqual([{ requested: 3 }, { requested: 3 }]);
    expect((await load(text, { wide: "scale" })).jobs).toMatchObject([
      { size: 2, details: { processors: undefined, requested: 6 } },
    ]);
  });

  test("what --jobs writes keeps its sizes, whatever became of the jobs", async () => {
    const trace = await load(
      lines(
        "id,release,size,weight,machine,outcome,reason,end,flow,start,wait,processors,user",
        "preempted,0,2,1,3,completed,,9,9,1,7,1,",
        "shed,1,5,1,,rejected,cap,1,,,,4,ann",
      ),
    );
    expect(trace.jobs).toMatchObject([
      { size: 2, machines: undefined, details: { recordedStart: 1 } },
      { size: 5, details: { processors: 4, user: "ann", recordedStart: undefined } },
    ]);
  });
});

describe("no option is ignored in silence", () => {
  const table = lines("release,size", "2026-03-04,1:00:00");
  const json = '[{"release":0,"size":1}]';

  test.for([
    [table, { wide: "split" }, "--wide"],
    [table, { dateOrder: "dmy" }, "--date-order"],
    [table, { units: "ms" }, "--units"],
    [json, { units: { size: "s", wait: "ms" } }, "--units wait=ms"],
    [json, { delimiter: ";" }, "--delimiter"],
    [json, { header: ["a"] }, "--header"],
    [swfLine({}), { partitions: true }, "--partitions"],
    [swfLine({}), { format: "swf", columns: { size: 3 } }, "--columns"],
  ] as const)("%#: %j", async ([text, options, flag]) => {
    expect((await load(text, options)).said).toContain(`${flag} has no effect`);
  });

  test("an option that acts gets no such notice", async () => {
    const trace = await load(lines("03/04/2026;1,5;2;a"), {
      ...{ format: "csv", header: ["when", "size", "cpus", "queue"], delimiter: ";", encoding: "utf-8" },
      ...{
        columns: { release: "when" },
        units: { size: "h" },
        dateOrder: "dmy",
        decimal: "comma",
        wide: "scale",
      },
      ...{
        weights: { a: 2 },
        groups: { a: "b" },
        where: { queue: "a" },
        from: "+0",
        to: "+1d",
        skipBadRows: true,
      },
    });
    expect([trace.column("size"), trace.said]).toEqual([[10_800], expect.not.stringContaining("no effect")]);
  });
});
