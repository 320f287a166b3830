import { describe, expect, test } from "vitest";
import { fixture } from "./fixtures.ts";
import { lines, load, refusal } from "./support.ts";

describe("a JSON table", () => {
  const records = [
    { id: "a", arrival: 0, duration: 2 },
    { id: 7, arrival: 1, duration: "0.6", weight: 3, machines: [0, 2] },
  ];
  const each = records.map((record) => JSON.stringify(record));

  test.for([
    ["an array", JSON.stringify(records, null, 2)],
    ["under a key", JSON.stringify({ schema: { fields: [{ name: "id" }] }, data: records, count: 2 })],
    ["one a line", lines(...each)],
    ["as jq prints them", lines(...records.map((record) => JSON.stringify(record, null, 2)))],
    [
      "by columns",
      '{"id":["a",7],"arrival":{"0":0,"1":1},"duration":[2,0.6],"weight":[null,3],"machines":[[],[0,2]]}',
    ],
    [
      "as columns and data",
      '{"columns":["id","arrival","duration","weight","machines"],"data":[["a",0,2],[7,1,0.6,3,"0 2"]]}',
    ],
    ["with comments", lines("```json", "// exported", `[${each.join(",")},]`, "```")],
    ["as arrays", '[["id","arrival","duration","weight","machines"],["a",0,2],[7,1,0.6,3,[0,2]]]'],
  ])("%s", async ([, text]) => {
    expect((await load(text)).jobs).toEqual([
      { id: "a", release: 0, size: 2, weight: 1, machines: undefined },
      { id: "7", release: 1, size: 0.6, weight: 3, machines: [0, 2] },
    ]);
  });

  test("a weight that first appears late is still taken", async () => {
    const text = lines(...Array(500).fill('{"release":0,"size":1}'), '{"release":1,"size":1,"weight":5}');
    expect((await load(text)).jobs.at(-1)?.weight).toBe(5);
  });

  test("nested keys are joined with dots", async () => {
    const trace = await load('{"jobs":[{"job_id":4,"time":{"submission":100,"elapsed":5},"a":{"b":2}}]}', {
      columns: { weight: "a.b" },
    });
    expect(trace.jobs).toMatchObject([{ id: "4", release: 100, size: 5, weight: 2 }]);
  });

  test("the list may lie at any depth, or in several places", async () => {
    expect((await load(fixture("nested.json"))).column("size")).toEqual([2, 3]);
    const jobs = (size: number) => ({ jobs: [{ release: 0, size }] });
    for (const document of [{ a: jobs(2), b: jobs(3) }, { workflows: [jobs(2), jobs(3)] }])
      expect((await load(JSON.stringify(document))).column("size")).toEqual([2, 3]);
  });

  test("a record with its own times is the job, whatever it lists", async () => {
    const record = { release: 0, size: 2, steps: [{ release: 0, size: 1 }] };
    for (const document of [record, [{ ...record, tasks: record.steps }]])
      expect((await load(JSON.stringify(document))).column("size")).toEqual([2]);
  });

  test("an item of a record's list is named by its place", async () => {
    expect(await refusal(fixture("philly.json"))).toContain('"attempts.0.start_time"');
    const columns = { start: "attempts.0.start_time", end: "attempts.0.end_time" };
    expect((await load(fixture("philly.json"), { columns })).column("size")).toEqual([60]);
    const retried = '[{"submit":0,"tries":[{"a":1,"b":2},{"a":4,"b":9}]}]';
    expect(
      (await load(retried, { columns: { start: "tries.1.a", end: "tries.last.b" } })).column("size"),
    ).toEqual([5]);
  });

  test("a broken line is an error, or a count on request", async () => {
    const text = lines(each[0], '{"id": "b", "arri', each[1]);
    expect(await refusal(text)).toMatch(/^trace, line 2: This is not valid JSON/);
    expect(await load(text, { skipBadRows: true })).toMatchObject({ records: 3, skipped: { malformed: 1 } });
  });

  test("faults in a document have their line", async () => {
    expect(await refusal(lines("[", `${each[0]},`, '{"arrival": 1, "duration": -1}', "]"))).toMatch(
      /line 3: .*negative/,
    );
    expect(await refusal(lines("[", each[0], each[1], "]"))).toMatch(/line 3: This is not valid JSON/);
    expect(await refusal(`[${each[0]},`)).toMatch(/ends early/);
  });

  test("an empty list is a trace of no jobs", async () => {
    expect((await load("[]")).jobs).toEqual([]);
    expect((await load('{"jobs": []}')).jobs).toEqual([]);
  });
});

describe("a Batsim workload", () => {
  const workload = (profiles: object, ...used: string[]) =>
    JSON.stringify(
      { nb_res: 4, jobs: used.map((profile, id) => ({ id, subtime: id, res: 1, profile })), profiles },
      null,
      1,
    );

  test.for([
    ["delay", "composed", "repeat"],
    ["delay", "composed", "nb"],
    ["DelayProfile", "SequentialCompositionProfile", "repeat"],
  ])("%s and %s with %s", async ([delay, sequence, repeat]) => {
    const profiles = {
      outer: { type: sequence, seq: ["inner", "d"] },
      inner: { type: sequence, seq: ["d", "d"], [repeat]: 3 },
      d: { type: delay, delay: 1.5 },
    };
    const trace = await load(workload(profiles, "d", "inner", "outer"));
    expect(trace.column("size")).toEqual([1.5, 9, 10.5]);
    expect(trace).toMatchObject({ format: "batsim", cluster: { machines: 4 } });
  });

  test("profiles that state no duration are named, not guessed", async () => {
    const profiles = {
      d: { type: "delay", delay: 1 },
      flops: { type: "parallel", cpu: [1e9] },
      both: { type: "composed", seq: ["d", "flops"] },
    };
    const text = workload(profiles, "d", "flops", "both");
    expect(await refusal(text)).toMatch(/state no duration.*"flops", "both"/);
    expect((await load(text, { skipBadRows: true })).skipped).toEqual({ "no-duration": 2 });
  });

  test("a missing or circular profile is an error", async () => {
    expect(await refusal(workload({}, "constructor"))).toMatch(/no profile "constructor"/);
    expect(await refusal(workload({ a: { type: "composed", seq: ["a", "a"] } }, "a"))).toMatch(
      /contains itself/,
    );
  });

  test("a profile that doubles fifty times is summed, not unrolled", async () => {
    const doubling = Array.from({ length: 50 }, (_, i) => [
      `p${i + 1}`,
      { type: "composed", seq: [`p${i}`, `p${i}`] },
    ]);
    const profiles = { p0: { type: "delay", delay: 1 }, ...Object.fromEntries(doubling) };
    expect((await load(workload(profiles, "p50"))).column("size")).toEqual([2 ** 50]);
  });

  test("a walltime does not cut a job short, and the notice says so", async () => {
    const trace = await load(
      '{"profiles":{"5":{"type":"delay","delay":5}},"jobs":[{"id":"w!1","subtime":0,"walltime":2,"profile":5}]}',
    );
    expect(trace.column("size")).toEqual([5]);
    expect(trace.said).toMatch(/stop 1 job at the walltime/);
  });
});
