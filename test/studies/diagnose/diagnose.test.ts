import { describe, expect, test } from "vitest";
import { diagnose, fit, load, simulate, summarise } from "../../../src/index.ts";
import { diagnosisReport, documentOf } from "../../../src/render/diagnosis/document.ts";
import { outlineText } from "../../../src/render/text/outline.ts";
import { prepare } from "../../../src/scenario/prepare.ts";
import { holdsOf } from "../../../src/studies/diagnose/rules.ts";
import { workspace } from "../../support/command.ts";
import { logSpace } from "../../support/logs.ts";
import { needTrace } from "../../support/needs.ts";
import { eventsOf, ofType } from "../../support/runs.ts";

const slurm = (name) => `test/fixtures/recordings/slurm/${name}.txt`;
const linesOf = (diagnosis) => outlineText(documentOf(diagnosis).outline).split("\n");
const meanWait = async (input, settings = {}) => (await summarise(simulate(input, { settings }))).wait.mean;

/** The record of a simulated cluster, whose true rules are therefore known and then left out. */
function recordUnder(rules, load = 0.6) {
  const generate = {
    count: 600,
    arrivals: { process: "poisson", load },
    size: { distribution: "exponential", mean: 100 },
    processors: { distribution: "choice", values: [1, 2, 4] },
    gpus: { distribution: "choice", values: [0, 1] },
    user: { ann: 2, bo: 2, cy: 1 },
    queue: { short: 1, long: 1 },
  };
  const cluster = { machines: 32, gpus: 32, unit: "s", resolution: 1 };
  const events = eventsOf({ ...cluster, ...rules, policy: "easy", workload: { generate } });
  const starts = new Map(ofType(events, "job.allocated").map(({ job, time }) => [job, time]));
  const jobs = ofType(events, "job.arrived").map(({ job, time, size, processors, gpus, user, queue }) => {
    return { release: time, size, processors, gpus, user, queue, recordedStart: starts.get(job) };
  });
  return { ...cluster, workload: { jobs } };
}

describe("a plateau", () => {
  test.each([
    [{ user: "*", jobs: 4 }, "user:jobs=4"],
    [{ user: "*", processors: 9 }, "user:processors=9"],
    [{ user: "*", gpus: 2 }, "user:gpus=2"],
    [{ user: "bo", jobs: 4 }, "user=bo:jobs=4"],
    [{ queue: "long", processors: 12 }, "queue=long:processors=12"],
  ])("gives back the limit %j, and no other", async (limit, flag) => {
    const { plateaus } = await diagnose(recordUnder({ site: { limits: [limit] } }));
    expect(plateaus.map(({ limit }) => limit)).toEqual([flag]);
  });

  test.each([
    ["a busy cluster", () => recordUnder({}, 0.95)],
    ["random delays", () => recordUnder({ site: { holds: [0, 50, 400] } })],
    [
      "a limit that was lifted halfway",
      () => recordUnder({ site: { limits: [{ user: "*", jobs: 4, to: 3000 }] } }),
    ],
    ["Slurm without limits", () => slurm("lifted")],
    ["Slurm short of GPUs", () => slurm("gpu")],
    ["Slurm with a maintenance", () => slurm("maintenance")],
  ])("is not claimed for %s", async (_, source) => {
    const { plateaus, meanWait } = await diagnose(source());
    expect(meanWait).toBeGreaterThan(0);
    expect(plateaus).toEqual([]);
  });
});

describe("the first three lines", () => {
  test.each([
    ["base", /limits .* 43%.*\nNo user ever ran more than 3 jobs.*\nLook .* --limit user:jobs=3$/],
    ["gpu", /no free GPUs 55%.*\nJobs waited for 8 GPUs \(a guess\).*\nLook at the GPUs/],
    ["maintenance", /\nProcessors stood idle.*\nLook at downtime .* up to 2026-12-24 17:52:14\.$/],
  ])("name the cause on Slurm's %s", async (name, words) => {
    expect(
      linesOf(await diagnose(slurm(name)))
        .slice(0, 3)
        .join("\n"),
    ).toMatch(words);
  });

  test("pass a stated size on to the flag that they suggest", async () => {
    const [, , advice] = linesOf(await diagnose(slurm("gpu"), { settings: { machines: 64, gpus: 8 } }));
    expect(advice).toMatch(/--fit=64:gpus=8 --gpus 10$/);
  });

  test("do not blame the cluster for one job that was held for months", async () => {
    const [, finding, advice] = linesOf(await diagnose("test/fixtures/inputs/sacct-window.txt"));
    expect(finding).toContain("one job's, which waited 90 d");
    expect(advice).toMatch(/^Look at that job/);
  });

  test("say so if nothing waited", async () => {
    const diagnosis = await diagnose({
      machines: 1,
      workload: { jobs: [{ release: 0, size: 1, recordedStart: 0 }] },
    });
    expect(linesOf(diagnosis)[0]).toMatch(/^No job waited/);
    expect(diagnosisReport("idle", diagnosis)).not.toContain("NaN");
  });
});

test("the shares by user, by queue and by period each add up to the whole", async () => {
  const { shares, users, queues, periods, notices, plateaus } = await diagnose("gpu-lab");
  for (const parts of [users, queues, periods]) {
    for (const [cause, share] of Object.entries(shares))
      expect(parts.reduce((sum, part) => sum + part.share * part.causes[cause], 0)).toBeCloseTo(share, 9);
  }
  for (const cause of ["full", "gpus", "unavailable", "limited"]) expect(shares[cause]).toBeGreaterThan(0.1);
  expect(plateaus.map(({ limit }) => limit)).toEqual(["user:jobs=4"]);
  expect(notices[0]).toContain("made up");
});

test.each(["campus", "gpu-lab"])("the log of %s is labelled as made up", async (name) => {
  const log = logSpace().record(await load(name), "run.jsonl", { settings: { "policy.name": "easy" } });
  expect(prepare(await load(log)).notices[0]).toContain("made up");
});

test("a job that was still running holds its processors until the record ends", async () => {
  const { write, path } = workspace();
  const at = (minute) => `2025-01-01T00:${minute}:00`;
  const rows = [
    "JobID|User|Submit|Start|End|NCPUS|State",
    `1|ann|${at(10)}|${at(10)}|Unknown|3|RUNNING`,
    `2|bo|${at(10)}|${at(10)}|${at(30)}|1|COMPLETED`,
    `3|bo|${at(20)}|${at(30)}|${at(40)}|1|COMPLETED`,
    `4|bo|${at(25)}|None|${at(26)}|1|CANCELLED`,
  ];
  write("jobs.txt", rows.join("\n"));
  const diagnosis = await diagnose(path("jobs.txt"));
  expect(diagnosis).toMatchObject({
    jobs: 3,
    stillRunning: 1,
    machines: 4,
    shares: { full: 1 },
    skipped: { "never-ran": 1 },
  });
  expect(diagnosis.notices.at(-1)).toMatch(/^Skipped 1 record/);
});

test("a size that is too small for the record gets a notice", async () => {
  const { notices } = await diagnose(slurm("gpu"), { settings: { machines: 64, gpus: 4 } });
  expect(notices.filter((notice) => notice.includes(" in use"))).toEqual([
    expect.stringContaining("up to 8 GPUs in use, on a cluster of 4"),
  ]);
});

test("a user's name stays text in the report", async () => {
  const jobs = ["<b>", "x"].map((user, i) => ({ release: 0, size: 5, user, recordedStart: 5 * i }));
  expect(diagnosisReport("names", await diagnose({ machines: 1, workload: { jobs } }))).not.toContain("<b>");
});

test("a trace without starts is told which column it needs", async () => {
  const { write, path } = workspace();
  write("jobs.csv", "release,size\n0,1\n");
  await expect(diagnose(path("jobs.csv"))).rejects.toThrow(/column of start times or of waits/);
});

describe("the fitted site", () => {
  test("has holds that keep the mean of the waits", () => {
    expect(holdsOf(Float64Array.from({ length: 400 }, (_, i) => 399 - i))).toEqual(
      Array.from({ length: 200 }, (_, i) => 2 * i + 0.5),
    );
    expect(holdsOf(Float64Array.of(7, 1))).toEqual([1, 7]);
  });

  test("scales capacities and queues' processors with the cluster, and every limit with the factor", async () => {
    const site = {
      scaleFrom: 10,
      limits: [
        { user: "*", jobs: 2, processors: 5 },
        { queue: "*", jobs: 3, processors: 5 },
      ],
      capacity: [0, 7].map((processors) => ({ to: 9, processors })),
      holds: [4],
    };
    const input = await load({
      machines: 10,
      policy: "easy",
      site,
      workload: { jobs: [{ release: 0, size: 1 }] },
    });
    expect(prepare(input, { machines: 12, "site.limitFactor": 2 }).setup.site).toEqual({
      limits: [
        { user: "*", jobs: 4, processors: 10 },
        { queue: "*", jobs: 6, processors: 12 },
      ],
      capacity: [0, 8].map((processors) => ({ to: 9, processors })),
      maintenance: [],
      holds: [4],
    });
  });

  test("has the recorded mean, and gives about 20 s for a larger cluster and for looser limits", async () => {
    const fitted = await fit(slurm("base"));
    expect(await meanWait(fitted)).toBeCloseTo(29.2, 0);
    for (const change of [{ machines: 48 }, { "site.limitFactor": 2 }])
      expect(Math.abs((await meanWait(fitted, change)) - 20)).toBeLessThan(2);
  });

  test("is not said to match the mean where it does not", async () => {
    const diagnosis = await diagnose(slurm("lifted"), { settings: { limit: "user:jobs=1" } });
    expect(diagnosis.models.holdScale).toBe(0);
    expect(linesOf(diagnosis).join(" ")).toMatch(/% of the recorded one, so trust the fit less/);
  });

  // The holds are random, so the change is averaged over seeds.
  test.for([
    ["KTH-SP2.swf.gz", { machines: 110 }, -0.3, 0.04],
    ["HPC2N-excerpt.swf", { machines: 264 }, -0.08, 0.06],
    ["sacct-no-header.log", { machines: 374 }, 0, 0.005],
    ["sacct-no-header.log", { "site.limitFactor": 2 }, -0.73, 0.005],
  ])(
    "on %s, given %j, changes the mean wait by the known amount",
    { timeout: 120_000 },
    async ([name, change, expected, margin], context) => {
      const fitted = await fit(needTrace(context, name));
      const seeds = [1, 2, 3, 4, 5];
      let sum = 0;
      for (const seed of seeds)
        sum += (await meanWait(fitted, { seed, ...change })) / (await meanWait(fitted, { seed })) - 1;
      expect(Math.abs(sum / seeds.length - expected)).toBeLessThanOrEqual(margin);
    },
  );
});
