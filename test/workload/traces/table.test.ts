import { describe, expect, test } from "vitest";
import { readTrace } from "../../../src/workload/traces/read-trace.ts";
import { lines, load, refusal, sourceOf } from "./support.ts";

describe("columns", () => {
  test("a job CSV needs no notice", async () => {
    const trace = await load(
      lines("id,release,size,weight,machines", "b,5,0.6,,", "b,1,2,0,2 0-1 5", "007,1,3,4,3"),
    );
    expect(trace.jobs).toEqual([
      { id: "b", release: 1, size: 2, weight: 0, machines: [[0, 2], 5] },
      { id: "007", release: 1, size: 3, weight: 4, machines: [3] },
      { id: "b", release: 5, size: 0.6, weight: 1, machines: undefined },
    ]);
    expect(trace).toMatchObject({ notices: [], unit: undefined, cluster: { machines: 6, groups: [] } });
  });

  test("usual names are taken, and the notice says which", async () => {
    const trace = await load(lines("Host, Submit Time ,RUNTIME,Priority", "ann,1,2,3"));
    expect(trace.jobs).toMatchObject([{ id: "1", release: 1, size: 2, weight: 3 }]);
    expect(trace.said).toBe(
      'Took release from "Submit Time", size from "RUNTIME", weight from "Priority". Not used: "Host".',
    );
  });

  test("what --jobs writes is a workload, in which a job may run anywhere", async () => {
    const trace = await load(
      lines("id,release,size,weight,machine,outcome,reason,end,flow", "a,0,2,1,3,completed,,9,9"),
    );
    expect(trace.jobs).toEqual([{ id: "a", release: 0, size: 2, weight: 1, machines: undefined }]);
  });

  test("others are mapped by name or position, and one can be left out", async () => {
    const trace = await load(lines("wann;Dauer;priority", "1;2;-5"), {
      columns: { release: "WANN", size: 2, weight: "none" },
    });
    expect(trace.jobs).toMatchObject([{ release: 1, size: 2, weight: 1 }]);
  });

  test("a file without a header takes names or positions", async () => {
    const text = lines("a,1,2", "b,3,4");
    expect(await refusal(text)).toMatch(/no header.*\n.*--header/);
    expect((await load(text, { header: ["id", "release", "size"] })).column("size")).toEqual([2, 4]);
    expect((await load(text, { columns: { release: "2", size: "3" } })).column("size")).toEqual([2, 4]);
  });

  test("a missing, misspelt or repeated column is named", async () => {
    expect(await refusal(lines("Report", "", "when,took", "1,2"))).toMatch(
      /line 3: .*release or the size among "when", "took"/,
    );
    expect(await refusal(lines("release,took", "1,2"), { columns: { size: "tok" } })).toMatch(
      /Did you mean "took"/,
    );
    expect(await refusal(lines("release,size,size", "1,2,3"))).toMatch(/Several columns are called "size"/);
  });

  test("size is end minus start, free of the noise of large times", async () => {
    const trace = await load(
      lines("start,end", "1700000000.1,1700000000.7", "1700000001,", ",", "None,None"),
    );
    expect(trace.jobs).toMatchObject([{ release: 1_700_000_000.1, size: 0.6 }]);
    expect(trace.skipped).toEqual({ "never-ran": 1, "still-running": 1 });
  });

  test("mapping start and end overrides a column called size", async () => {
    expect(
      (await load(lines("a,b,size", "1,4,999"), { columns: { start: "a", end: "b" } })).column("size"),
    ).toEqual([3]);
  });

  test("a vague name gives the size only if nothing else does", async () => {
    expect((await load(lines("arrival,service", "1,5"))).column("size")).toEqual([5]);
    expect((await load(lines("service,start,end", "auth,1,5"))).column("size")).toEqual([4]);
  });

  test("processors are whole, and sacct's 2K is 2048", async () => {
    const trace = await load(lines("release,size,cpus", "0,1,2K", "0,1,2.5"));
    expect(trace.column("details")).toMatchObject([{ processors: 2048 }, { processors: 3 }]);
  });

  test("a machine's number may be written as pandas writes it", async () => {
    expect((await load(lines("release,size,machines", "0,1,2.0"))).column("machines")).toEqual([[2]]);
  });

  test("values map to weights and groups", async () => {
    const text = lines("release,size,priority,partition", "0,1,High,a100", "1,1,low,v100", "2,1,low,misc");
    expect(await refusal(text)).toMatch(/line 2: "priority" is "High".*\n.*--weights/);
    const trace = await load(text, { weights: { high: 4, "*": 0.5 }, groups: { a100: "gpu", v100: "gpu" } });
    expect(trace.column("weight")).toEqual([4, 0.5, 0.5]);
    expect(trace.cluster?.groups.map(({ name }) => name)).toEqual(["gpu", "misc"]);
  });
});

describe("units", () => {
  test.for([
    ["release,size", { units: "min" }, "min", 1500, 600],
    ["release,size", { units: { size: "ms" } }, "s", 1500, 0.6],
    ["arrival_ms,Duration (ms)", {}, "ms", 1500, 600],
    ["arrivalMs,runtime in minutes", {}, "s", 1.5, 36_000],
    ["release_us,size_us", {}, "s", 0.0015, 0.0006],
    ["release_ms,size_ms\nms,ms", {}, "ms", 1500, 600],
    ["release,size\n[ms],[s]", {}, "s", 1.5, 600],
  ] as const)("%s with %j", async ([header, options, unit, release, size]) => {
    expect(await load(lines(header, "1500,600"), options)).toMatchObject({ unit, jobs: [{ release, size }] });
  });

  test("beside dates, a plain size is seconds, with a notice", async () => {
    const trace = await load(lines("release,size", "2026-03-04,5"));
    expect(trace.unit).toBe("s");
    expect(trace.said).toMatch(/"size" states no unit.*--units size=/);
  });

  test.for([
    ["1700000000000", "release=ms"],
    ["46085.41", "release=d"],
  ])("a release of %s gets a hint", async ([release, hint]) => {
    expect((await load(lines("release,size", `${release},5`))).said).toContain(`--units ${hint}`);
  });
});

describe("structure", () => {
  test.for([
    [
      "a title and details",
      "Release and size of jobs\nExported:,2026-03-04\n,,\nid,release,size\na,1,2\nb,3,4\n",
    ],
    ["a sep= line", "sep=:\nid:release:size\na:1:2\nb:3:4\n"],
    ["spaces", "# id release size\na   1\t2\n b 3 4\n"],
    ["comments", "id,release,size\n# first\na,1,2\n# x,9,9\nb,3,4\n"],
    ["Markdown", "| id | release | size |\n|----|--------:|---|\n| a | 1 | 2 |\n| b | 3 | 4 |\n"],
    [
      "psql",
      " id | release | size\n----+---------+-----\n a  |       1 |    2\n b  |       3 |    4\n(2 rows)\n",
    ],
    ["fixed width", "id  release size\n--- ------- ----\na         1    2\nb         3    4\n"],
    ["two files joined", "id,release,size\na,1,2\n\ufeffid,release,size\nb,3,4\n\x1a"],
    ["trailing separators", "id;release;size;\na;1;2;\nb;3;4\n;;;\n"],
  ])("%s", async ([, text]) => {
    const trace = await load(text);
    expect(trace.jobs).toMatchObject([
      { id: "a", release: 1, size: 2 },
      { id: "b", release: 3, size: 4 },
    ]);
    expect(trace.records).toBe(2);
  });

  test("a last row of totals is no job, though a job may be called that", async () => {
    const trace = await load(lines("id,release,size", "total,0,1", "2,1,2", "Total,1,3"));
    expect([trace.column("id"), trace.skipped]).toEqual([["total", "2"], { "total-row": 1 }]);
  });

  test("an id may start with #", async () => {
    expect((await load(lines("id,release,size", "#a,-1,2", "#2,0,2"))).column("id")).toEqual(["#a", "#2"]);
  });
});

describe("a bad row", () => {
  test.for([
    ["b,1,abc,1,", /"size" is "abc"/, "malformed"],
    ["b,1,0x10,1,", /"size" is "0x10"/, "malformed"],
    ["b,1,1e999,1,", /"size" is "1e999"/, "malformed"],
    ["b,,2,1,", /"release" has no value/, "malformed"],
    ["b,1,-2,1,", /cannot be negative/, "negative-size"],
    ["b,1,2,-1,", /a weight is 0, or/, "malformed"],
    ["b,1,2", /3 fields, where 5/, "malformed"],
    ["b,1,2,5,1,0", /6 fields, where 5/, "malformed"],
    ['"b,1,2,1,', /quote opens here/, "malformed"],
    ["b,1,2,1,3-1", /runs backwards/, "malformed"],
    ["b,1,2,1,gpu", /no machine or group "gpu"/, "unknown-machine"],
    ["b,1,2,1,99999999999", /no machine 99999999999/, "unknown-machine"],
  ] as const)("%s is an error with its line, or a count on request", async ([row, problem, cause]) => {
    const text = lines("id,release,size,weight,machines", '"two\nlines",0,1,1,0', "", row, '"c",2,1,1,0');
    const message = await refusal(text);
    expect(message).toMatch(/^trace, line 5: /);
    expect(message).toMatch(problem);
    const trace = await load(text, { skipBadRows: true });
    expect([trace.column("id"), trace.skipped]).toEqual([["two\nlines", "c"], { [cause]: 1 }]);
  });

  test("a machine past the cluster is found once the cluster is known", async () => {
    const trace = await readTrace(sourceOf(lines("release,size,machines", "5,1,0", "1,1,7")));
    expect(() => trace.on({ machines: 4, groups: [] })).toThrow(/line 3: There is no machine 7/);
  });

  test("control characters do not reach the message", async () => {
    expect(await refusal(lines("release,size", "1,\x1b[2J"))).toContain('"\\u001b[2J"');
  });
});

test("group names resolve against the cluster of the run", async () => {
  const trace = await readTrace(sourceOf(lines("release,size,machines", "0,1,gpu", '1,1,"[cpu, gpu]"')));
  const groups = [
    { name: "gpu", count: 1, speed: 1 },
    { name: "cpu", count: 3, speed: 1 },
  ];
  expect([...trace.on({ machines: 4, groups }).jobs()].map((job) => job.machines)).toEqual([[0], [[0, 3]]]);
  expect(trace.cluster?.groups.map(({ name }) => name)).toEqual(["cpu", "gpu"]);
});
