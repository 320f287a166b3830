import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, expect, test } from "vitest";
import { addGridFlags, axesFrom } from "../../src/cli/grid-flags.ts";
import { addRunFlags, choiceFrom } from "../../src/cli/shared/run-flags.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { eventsOf, ofType } from "../support/runs.ts";

const folder = mkdtempSync(join(tmpdir(), "flowshed-site-"));
afterAll(() => rmSync(folder, { recursive: true }));

const JOBS = `workload:
  jobs:
    - { release: 0, size: 5, user: alice, queue: long, gpus: 2 }
    - { release: 9, size: 5, user: bob }
`;

async function prepared(text, settings = {}, name = "site.yaml") {
  writeFileSync(join(folder, name), text);
  return prepare(await loadInput(join(folder, name), {}), settings);
}

const withRules = (rules, settings) => prepared(`machines: 4\npolicy: easy\n${rules}\n${JOBS}`, settings);

test.for([
  ["site:\n  limits:\n    - { user: alise, jobs: 1 }", {}, /user "alise".*Did you mean "alice"/s, 5],
  ["site:\n  limits:\n    - { queue: lung, jobs: 1 }", {}, /queue "lung".*Did you mean "long"/s, 5],
  ["site:\n  limits:\n    - { user: bob }", {}, /limits nothing/, 5],
  ["site:\n  limits:\n    - { user: bob, queue: long, jobs: 1 }", {}, /exactly one of user, queue/, 5],
  ["site:\n  maintenance:\n    - { from: 9, to: 3 }", {}, /does not end after it starts/, 5],
  ["site:\n  maintenance:\n    - { from: +2h, to: +90min }", {}, /does not end after it starts/, 5],
  ["site:\n  maintenance:\n    - { from: 9 }", {}, /to is missing/, 5],
  ["site:\n  capacity:\n    - { from: 9, processors: 0 }", {}, /capacity of 0 for ever/, 5],
  ["site: {}", { policy: "conservative" }, /conservative cannot simulate site rules/, 3],
  ["gpus: 2", { policy: "least-work" }, /least-work cannot simulate GPUs/, 3],
  ["gpus: 2", { groups: ["a", "b"].map((name) => ({ name, count: 2 })) }, /has 2 partitions/, 3],
  ["site: {}", { limit: "user=bib:jobs=1" }, /Did you mean "bob"/, undefined],
  ["", { limit: "user:job=1" }, /Did you mean "jobs"/, undefined],
  ["", { limit: "jobs=1" }, /is not a limit/, undefined],
  ["", { limit: "user:jobs=1.5" }, /whole number/, undefined],
  ["", { policy: "easy:order=fair-share:period=1e-8" }, /updated more than 100,000,000 times/, undefined],
])("%j with %j is refused", async ([rules, settings, message, line]) => {
  const error = await withRules(rules, settings).catch((thrown) => thrown);
  expect(`${error.problem} ${error.remedy}`).toMatch(message);
  expect(error.place?.line).toBe(line);
});

test.for([
  ["", {}, /ask for GPUs, but the cluster has none.*--gpus/],
  ["gpus: 1", {}, /too-wide: 1 job of more GPUs/],
  ["site: { capacity: [{ to: 5, processors: 6 }] }", {}, /gives 6 processors, and the cluster has 4/],
  ["site: { maintenance: [{ from: 5000, to: 6000 }] }", {}, /No rule with dates holds while jobs arrive/],
  ["", { policy: "easy:halfLife=5" }, /halfLife has no effect without order=fair-share/],
])("%j with %j gets a notice", async ([rules, settings, notice]) => {
  expect((await withRules(rules, settings)).notices.join("\n")).toMatch(notice);
});

test("the record of jobs with GPUs is not said to lack waits for them", async () => {
  const { notices } = prepare(await loadInput("gpu-lab"), { policy: "recorded" });
  expect(notices.filter((notice) => notice.includes("--gpus"))).toEqual([
    expect.stringContaining("The recorded waits include"),
  ]);
});

test("a limit from a setting replaces the same undated bound, and adds to the others", async () => {
  const rules = 'site: { limits: [{ user: "*", jobs: 1, gpus: 4 }, { user: "*", jobs: 2, to: 5 }] }';
  const { setup } = await withRules(rules, { limit: ["user:jobs=3", "queue=long:processors=2"] });
  expect(setup.site.limits).toEqual([
    { user: "*", jobs: 3, gpus: 4 },
    { user: "*", jobs: 2, to: 5 },
    { queue: "long", processors: 2 },
  ]);
});

test("--limit may be repeated, and in a sweep each bound is an axis", async () => {
  const parsed = (add, ...words) => add(new Command().exitOverride()).parse(words, { from: "user" }).opts();
  const flags = parsed(
    addRunFlags,
    "--limit",
    "user:jobs=3:gpus=1",
    "--limit",
    "queue=a b:c.d:processors=64",
  );
  expect((await choiceFrom(flags)).settings).toEqual({
    "limit.user:jobs": 3,
    "limit.user:gpus": 1,
    "limit.queue=a b:c.d:processors": 64,
  });
  expect(
    axesFrom(parsed(addGridFlags, "--limit", "user:jobs=2..3,user:jobs=6", "--limit", "queue:jobs=9")),
  ).toEqual([
    { key: "limit.queue:jobs", values: [9] },
    { key: "limit.user:jobs", values: [2, 3, 6] },
  ]);
});

test("fair share's defaults are a week and five minutes, in the run's unit", async () => {
  const { setup } = await withRules("unit: min", { policy: "fcfs:order=fair-share" });
  expect(setup).toMatchObject({ version: 3, policy: { halfLife: 10_080, period: 5 } });
});

test("a date counts from an SWF file's start", async () => {
  const swf = "; MaxProcs: 4\n; UnixStartTime: 1000000000\n1 0 0 5 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1\n";
  const site = { maintenance: [{ from: "2001-09-09T01:47:00", to: "2001-09-09T01:48:00" }] };
  const { setup } = await prepared(swf, { policy: "easy", site }, "dated.swf");
  expect(setup.site.maintenance).toEqual([{ from: 20, to: 80 }]);
});

test("a trace's eligible times count only with a site, and its new fields are logged only with rules", async () => {
  writeFileSync(join(folder, "jobs.csv"), "id,release,size,eligible,queue,gpus\n1,0,5,3,long,1\n");
  const input = await loadInput(join(folder, "jobs.csv"), {});
  const seen = (more) => {
    const events = eventsOf(input, { settings: { policy: "easy", machines: 1, resolution: 1, ...more } });
    return [events[0].setup.version ?? 1, events[1].queue, ofType(events, "job.allocated")[0].time];
  };
  expect([seen({}), seen({ gpus: 1 }), seen({ site: {} })]).toEqual([
    [2, undefined, 0],
    [3, "long", 0],
    [3, "long", 3],
  ]);
});

test("recorded counts GPUs, leaves rules out, and refuses too few GPUs", async () => {
  const job = "{ release: 0, size: 5, recordedStart: 0, gpus: 1 }";
  const text = `machines: 2\npolicy: recorded\nworkload: { jobs: [${job}, ${job}] }`;
  const { setup, notices } = await prepared(text, { gpus: 2, limit: "user:jobs=1" });
  expect(setup).toMatchObject({ gpus: 2, site: { limits: [] } });
  expect(notices.join()).toMatch(/rules are left out/);
  await expect(prepared(text, { gpus: 1 })).rejects.toThrow(/up to 2 GPUs in use/);
});

test("generated jobs take GPUs, a queue and a delay, which change nothing else about them", () => {
  const stage = { count: 40, arrivals: { process: "poisson", rate: 1 }, size: 2, user: 3 };
  const run = (more) =>
    eventsOf({ machines: 90, gpus: 90, policy: "easy", workload: { generate: { ...stage, ...more } } });
  const events = run({ gpus: { distribution: "choice", values: [0, 2] }, queue: 2, eligible: 3 });
  const jobs = ofType(events, "job.arrived");
  expect(new Set(jobs.map(({ gpus }) => gpus))).toEqual(new Set([undefined, 2]));
  expect(new Set(jobs.map(({ queue }) => queue))).toEqual(new Set(["queue1", "queue2"]));
  for (const { job, time } of ofType(events, "job.allocated"))
    expect((time - jobs[job].time) / 1e6).toBeCloseTo(3, 5);
  expect(jobs).toMatchObject(ofType(run({}), "job.arrived").map(({ time, user }) => ({ time, user })));
});
