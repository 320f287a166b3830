import fc from "fast-check";
import { expect, test } from "vitest";
import { Timescale } from "../../../machines/timescale.ts";
import { judge, readExpectation } from "../../../src/analysis/summary/expectations.ts";
import { GroupWaits } from "../../../src/analysis/summary/group-waits.ts";
import { compare, replay, summarise } from "../../../src/index.ts";
import { comparisonText } from "../../../src/render/text/comparison.ts";
import { formatSummary } from "../../../src/render/text/summary.ts";
import { siteScenario } from "../../support/arbitrary-site.ts";
import { logOf, logSpace, runsAt } from "../../support/logs.ts";
import { eventsOf, jobRows, story, summaryOf } from "../../support/runs.ts";

/** On one processor the jobs wait 0, 10, 20 and so on. */
const inLine = (jobs, more = {}) => ({
  machines: 1,
  resolution: 1,
  policy: "fcfs",
  workload: { jobs: jobs.map((job) => ({ release: 0, size: 10, ...job })) },
  ...more,
});
const sixUsers = inLine([..."abcdef"].map((user, i) => ({ user, size: i === 5 ? 1 : 10 })));

test("the waits by user and by queue are those of the table of jobs, live or replayed", async () => {
  const { save } = logSpace();
  await fc.assert(
    fc.asyncProperty(siteScenario, async (scenario) => {
      const events = eventsOf(scenario);
      const summary = await summaryOf(events);
      const rows = jobRows(events).filter(({ outcome }) => outcome === "completed");
      for (const [kind, groups = []] of Object.entries({
        user: summary.waitByUser,
        queue: summary.waitByQueue,
      })) {
        const names = new Set(rows.some((row) => row[kind]) ? rows.map((row) => row[kind] || null) : []);
        expect(new Set(groups.map(({ name }) => name))).toEqual(names);
        for (const { name, jobs, mean, p95, max } of groups) {
          const waits = rows
            .flatMap((row) => (row[kind] === (name ?? "") ? +row.wait : []))
            .sort((a, b) => a - b);
          expect([jobs, p95, max]).toEqual([waits.length, waits[Math.ceil(0.95 * jobs) - 1], waits.at(-1)]);
          expect(mean * jobs).toBeCloseTo(waits.reduce((sum, wait) => sum + wait));
        }
      }
      expect(await summarise(replay(save(logOf(events))))).toEqual(summary);
    }),
    runsAt(0.3),
  );
});

test("a run whose jobs name nobody has no such figures", async () => {
  const summary = await summaryOf(eventsOf(story("fcfs", [[0, 1]])));
  expect(Object.keys(summary).filter((key) => key.startsWith("wait"))).toEqual(["wait"]);
});

test("past its allowance of waits, a group keeps its mean and loses its percentile", () => {
  const waits = new GroupWaits("user", 2);
  const rowAfter = (...lengths) => {
    for (const wait of lengths) waits.add({ wait, user: "u" });
    return waits.rows(new Timescale({ resolution: 1 }))[0];
  };
  expect(rowAfter(0, 3, 6)).toMatchObject({ mean: 3, p95: 6 });
  expect(rowAfter(7)).toMatchObject({ mean: 4, p95: null, max: 7 });
});

test("the summary lists the users who waited most, and adds up the rest", async () => {
  const text = formatSummary(await summaryOf(eventsOf(sixUsers))).replace(/ +/g, " ");
  expect(text).toContain(
    "Who waits jobs mean p95 of all waiting\n user f 1 50 50 33.3%\n user e 1 40 40 26.7%\n user d 1 30 30 20%\n and 3 more users 3 10 20%\n",
  );
});

test("an expectation can name a user's wait", async () => {
  const events = eventsOf({ ...sixUsers, unit: "s" });
  const summary = await summaryOf(events);
  const isMet = (text) => judge(readExpectation(text, events[0].setup), summary).isMet;
  expect(["waitByUser.f.mean<1min", "waitByUser.f.p95<0.5min", "waitByUser.f.share>30%"].map(isMet)).toEqual([
    true,
    false,
    true,
  ]);
});

test("a comparison shows who gains and who pays, and says that it shows only some", async () => {
  const text = comparisonText(await compare(sixUsers, ["fcfs", "fcfs:order=shortest"])).replace(/\s+/g, " ");
  expect(text).toContain("These are the 4 of 6 users");
  expect(text).toContain(
    "policy user e user f user d user c fcfs 40 50 30 20 fcfs:order=shortest 41 0 31 21",
  );
});

test("under site rules the table of jobs gives each one's queue, GPUs and time held", () => {
  const jobs = [{ queue: "long", gpus: 2, eligible: 4 }, {}];
  expect(jobRows(eventsOf(inLine(jobs, { site: {} })))).toMatchObject([
    { wait: "10", queue: "long", gpus: "2", held: "4" },
    { wait: "0", queue: "", gpus: "0", held: "0" },
  ]);
});
