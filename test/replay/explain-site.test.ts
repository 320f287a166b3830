import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Ruler } from "../../src/base/ruler.ts";
import { diagnose, explain, listEvents, stateAt } from "../../src/index.ts";
import { formatMoment } from "../../src/render/text/moment.ts";
import { RecordedWaits } from "../../src/replay/explain/batch/recorded-waits.ts";
import { siteScenario } from "../support/arbitrary-site.ts";
import { logOf, logSpace, runsAt } from "../support/logs.ts";
import { eventsOf, ofType } from "../support/runs.ts";
import { accountsOf, told } from "./support.ts";

const save = (log) => logSpace().save(log);

/** Four processors under `easy`. A job is released at 0 and runs for 10 on one processor, unless it says otherwise. */
const cluster = (jobs, more = {}) => ({
  machines: 4,
  resolution: 1,
  policy: "easy",
  site: {},
  workload: { jobs: jobs.map((job) => ({ release: 0, size: 10, user: "ann", ...job })) },
  ...more,
});
const waited = (scenario) => told(scenario, scenario.workload.jobs.length - 1, "waited").split("\n");

describe.each(["fcfs", "easy"])("under %s, a job is told", (name) => {
  test("each rule that held it and for how long, although no event marks where one gives way to the next", () => {
    const site = {
      holds: [2],
      limits: [{ user: "*", jobs: 1, to: 12 }],
      capacity: [
        { from: 12, to: 15, processors: 0 },
        { from: 15, to: 19, processors: 2 },
      ],
      maintenance: [{ from: 102, to: 110 }],
    };
    const jobs = [{ size: 100 }, { processors: 2, requested: 84, eligible: 3 }];
    expect(waited(cluster(jobs, { site, policy: name }))).toEqual([
      "Waited 110.",
      "For 3 of that, it was not yet eligible to start. It became so at 3.",
      "For 2 of that, it was held out of the queue. It drew one of the site's holds, which ran until 5.",
      "For 7 of that, its user was at a limit. At this moment user ann had 1 job running, with a limit of 1.",
      "For 3 of that, the capacity was 0, so no job could start.",
      "For 4 of that, enough processors were idle, but capacity was lost. At this moment it needed 2, with 1 free. " +
        "The capacity was 2 of 4 processors.",
      "For 91 of that, its requested time would have overlapped maintenance. It asked for 84, and maintenance ran " +
        "from 102 until 110.",
    ]);
  });

  test("that too few GPUs were free", () => {
    expect(waited(cluster([{ gpus: 2 }, { gpus: 2 }], { gpus: 3, policy: name }))[1]).toBe(
      "Throughout, too few GPUs were free. At this moment it needed 2 GPUs, with 1 free.",
    );
  });

  test("which limit its queue had reached", () => {
    const jobs = [2, 2].map((processors) => ({ processors, queue: "long" }));
    const site = { limits: [{ queue: "long", jobs: 2, processors: 3 }] };
    expect(waited(cluster(jobs, { site, policy: name }))[1]).toMatch(
      "queue long had 2 processors in use, with a limit of 3. The job needed 2 more.",
    );
  });

  test("from which update on its user's usage put it behind a later job", () => {
    const policy = { name, order: "fair-share", halfLife: 4, period: 4 };
    const scenario = cluster([{}, { release: 1 }, { release: 2, user: "bob" }], { machines: 1, policy });
    expect(told(scenario, 1, "waited")).toMatch(
      /For 6 of that, too few processors were free, and its user's usage .* was 4 for user ann and 0 for user bob/,
    );
  });
});

test("under any rules the parts of a wait add up, and a job that fits waits only behind another", () => {
  const seen = new Set();
  fc.assert(
    fc.property(siteScenario, (scenario) => {
      for (const { steps, waitedTicks } of accountsOf(eventsOf(scenario))) {
        const spells = steps.filter(({ kind }) => kind === "waited").slice(1);
        const lengths = spells.map(({ text }) => Number(/^For (\d+)/.exec(text)?.[1] ?? waitedTicks));
        expect(lengths.reduce((sum, length) => sum + length, 0)).toBe(waitedTicks);
        for (const { text } of spells) {
          seen.add(/, (.*?)\./.exec(text)[1]);
          expect(text).not.toMatch(/NaN|Infinity|∞|undefined|behind 0|leave -/);
          if (text.includes("last pass"))
            expect(scenario.site.maintenance.length + scenario.site.limits.length).not.toBe(0);
          else if (text.includes("it fitted")) expect(text).toContain("It stood behind");
        }
      }
    }),
  );
  expect(seen.size).toBeGreaterThanOrEqual(14);
});

describe("under recorded", () => {
  test("a wait is divided by cause, with what shows each and what the log lacks", async () => {
    const jobs = [0, 10, 20].map((recordedStart) => ({ recordedStart }));
    const others = [0, 29, 200].map((release) => ({
      release,
      recordedStart: release,
      processors: 3,
      user: "bob",
      size: 2,
    }));
    const log = save(logOf(eventsOf(cluster([...jobs, ...others], { policy: "recorded", site: undefined }))));
    const texts = (await explain(log, "2")).jobs[0].steps.map(({ text }) => text).join("\n");
    expect(texts).toMatch(
      "The causes are inferred from this log, which has no GPUs, queues or eligible times.",
    );
    expect(texts).toMatch("For 2 of that, too few processors were idle.");
    expect(texts).toMatch("For 8 of that, the idle processors seem to have been out of use.");
    expect(texts).toMatch("No job at all started between 0 and 10.");
  });

  test("the causes of all the jobs' waits add up to the shares that diagnose gives", async () => {
    const PHRASES = {
      held: "not yet eligible",
      full: "too few processors",
      gpus: "too few GPUs",
      unavailable: "out of use",
      limited: "at a limit",
      unexplained: "would have fitted",
    };
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(siteScenario, async (scenario) => {
        const ruled = eventsOf({
          ...scenario,
          gpus: 3,
          policy: "easy",
          site: { ...scenario.site, capacity: [] },
        });
        const jobs = ofType(ruled, "job.allocated")
          .map(({ job, time }) => ({ ...scenario.workload.jobs[job], recordedStart: time, job }))
          .sort((a, b) => a.job - b.job)
          .map(({ job: _, ...job }) => job);
        fc.pre(jobs.some(({ release, recordedStart }) => recordedStart > release));
        const record = { ...scenario, gpus: 3, site: {}, policy: "recorded", workload: { jobs } };
        const events = eventsOf(record);
        const waits = new RecordedWaits(events[0].setup, new Ruler(events[0].setup));
        for (const event of events) waits.add(event);
        const ticks = Object.fromEntries(Object.keys(PHRASES).map((cause) => [cause, 0]));
        for (const account of accountsOf(events)) {
          for (const { text } of waits
            .explain(account)
            .steps.filter(({ kind }) => kind === "waited")
            .slice(1)) {
            const cause = Object.keys(PHRASES).find((cause) => text.split(".")[0].includes(PHRASES[cause]));
            ticks[cause] += Number(/^For (\d+)/.exec(text)?.[1] ?? account.waitedTicks);
            seen.add(cause);
          }
        }
        const total = jobs.reduce((sum, { release, recordedStart }) => sum + recordedStart - release, 0);
        const { shares } = await diagnose(record);
        for (const cause in ticks) expect(ticks[cause] / total).toBeCloseTo(shares[cause], 6);
      }),
      runsAt(0.2),
    );
    expect(seen.size).toBe(6);
  });
});

describe("a moment under site rules", () => {
  const site = {
    limits: [{ user: "ann", jobs: 1 }],
    capacity: [{ from: 6, to: 8, processors: 0 }],
    maintenance: [{ from: 50, to: 60 }],
  };
  const jobs = [{ gpus: 1 }, {}, { user: "bob", gpus: 2 }, { user: "bob", eligible: 9 }];
  const policy = { name: "easy", order: "fair-share", halfLife: 4, period: 4 };
  const events = eventsOf(cluster(jobs, { site, gpus: 2, policy, resolution: 0.5 }));
  const textAt = async (time) =>
    formatMoment(await stateAt(save(logOf(events)), { time }), new Ruler(events[0].setup))
      .join("\n")
      .replace(/ +/g, " ");

  test("orders the queue by usage, and says what holds each job", async () => {
    expect(await textAt(5)).toContain(
      [
        " waiting 3: 1 processor and 2 GPUs for 10, due by 10",
        " 2: 1 processor for 10, blocked by its user's limit",
        " 4: 1 processor for 10, held until 9",
        " spare 3 processors, once 3 starts",
        "GPUs 1 of 2 in use",
        "Maintenance from 50 until 60",
        "Limits user ann has 1 job running, with a limit of 1; 1 blocked",
        "Usage user ann: 4",
      ].join("\n"),
    );
  });

  test("has no reservation while the capacity is 0", async () => {
    const text = await textAt(7);
    expect(text).toContain("1 of 4 processors in use, with a capacity of 0");
    expect(text).not.toMatch(/due by|spare/);
  });

  test("is listed on the input's clock", async () => {
    const listed = [];
    for await (const event of listEvents(save(logOf(events)))) if (event.job === 3) listed.push(event);
    expect(listed.slice(0, 2)).toMatchObject([{ eligible: 9 }, { joins: 9 }]);
  });
});
