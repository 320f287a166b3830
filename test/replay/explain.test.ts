import fc from "fast-check";
import { expect, test } from "vitest";
import { explain, load } from "../../src/index.ts";
import { accountFrom } from "../../src/replay/explain/explain.ts";
import { Steps } from "../../src/replay/explain/steps.ts";
import { anyScenario, logSpace, runsAt, stateAfter } from "../support/logs.ts";
import { eventsOf, ofType, story } from "../support/runs.ts";
import { accountsOf, anyCluster, told } from "./support.ts";

test("every job's account adds up, and is in order", () => {
  fc.assert(
    fc.property(anyCluster, (scenario) => {
      const events = eventsOf(scenario);
      const services = new Map(ofType(events, "job.dispatched").map(({ job, service }) => [job, service]));
      for (const { arrival, outcome, servedTicks, waitedTicks, steps } of accountsOf(events)) {
        expect(servedTicks + waitedTicks).toBe(outcome.time - arrival.time);
        if (outcome.type === "job.completed")
          expect(servedTicks).toBe(services.get(arrival.job) ?? arrival.size);
        const seqs = steps.map(({ seq }) => seq);
        expect(seqs).toEqual(seqs.toSorted((a, b) => a - b));
        expect([seqs[0], seqs.at(-1)]).toEqual([arrival.seq, outcome.seq]);
        expect(steps.map(({ text }) => text).join()).not.toMatch(
          /undefined|NaN|Infinity|was idle|\b0 older|behind 0/,
        );
      }
    }),
  );
});

test("the numbers given for a dispatch are the engine's, and favour the machine chosen", () => {
  const numberOf = (text) => Number(text.replaceAll(",", ""));
  let contests = 0;
  fc.assert(
    fc.property(anyScenario, (scenario) => {
      const events = eventsOf(scenario);
      for (const { arrival, steps } of accountsOf(events)) {
        const step = steps.find(({ kind }) => kind === "dispatched");
        const [, own, rival] = /: ([\d,.]+), against ([\d,.]+) on/.exec(step?.text) ?? [];
        if (own === undefined) continue;
        contests++;
        expect(numberOf(own)).toBeLessThan(numberOf(rival));
        const { cost, backlog } = events[step.seq];
        const isByBacklog = step.text.includes("unfinished work:");
        expect(numberOf(own), `job ${arrival.id}`).toBeCloseTo(isByBacklog ? backlog : cost, 0);
      }
    }),
  );
  expect(contests).toBeGreaterThan(500);
});

test("an account from a checkpoint is the account from the start, and leaves the checkpoint alone", () => {
  fc.assert(
    fc.property(anyCluster, fc.nat(), fc.nat(), (scenario, pick, lead) => {
      const events = eventsOf(scenario);
      const accounts = accountsOf(events);
      fc.pre(accounts.length > 0);
      const account = accounts[pick % accounts.length];
      const cut = 1 + (lead % account.arrival.seq);
      const checkpoint = stateAfter(events.slice(0, cut));
      expect(accountFrom(checkpoint, account.arrival.job, events.slice(cut))).toEqual(account);
      expect(checkpoint).toEqual(stateAfter(events.slice(0, cut)));
    }),
    runsAt(0.4),
  );
});

test("a wait names the jobs that ran longest, and counts the rest and the outage", () => {
  const jobs = [2, 7, 1, 5, 3, 4].map((size) => [0, size]);
  const scenario = story("least-work", jobs, { unit: "s", outages: [{ from: 3, to: 13 }] });
  expect(told(scenario, 5, "waited")).toBe(
    "Waited 28 s. At first 5 older jobs stood ahead of it. The machine ran job 2 for 7 s, job 4 for 5 s, " +
      "job 5 for 3 s, 2 others for 3 s, and was down for 10 s.",
  );
  expect(told(scenario, 1, "stopped")).toBe("Its machine failed, with 6 s left to do.");
});

test("a dispatch mentions machines that were down, and the speed of the one chosen", () => {
  const groups = [{ name: "fast", count: 3, speed: 2 }];
  const more = { machines: undefined, groups, outages: [{ machines: 0, from: 0, to: 9 }] };
  expect(told(story("least-work", [[1, 8]], more), 0, "dispatched")).toBe(
    "Sent to machine 1, which had the least unfinished work (0, tied with machine 2), and of those the lowest " +
      "number. Of its 3 eligible machines, 2 were up. At that machine's speed it takes 4.",
  );
});

test("every rejection under a and b states an inequality that holds", async () => {
  const reasons = new Set();
  for (const { outcome, steps } of accountsOf(eventsOf(await load("every-ending")))) {
    if (outcome.type !== "job.rejected") continue;
    reasons.add(outcome.reason);
    for (const [, left, relation, right] of steps.at(-1).text.matchAll(/([\d.]+) ([≥>]) (\d+(?:\.\d+)?)/g))
      expect(relation === ">" ? +left > +right : +left >= +right, steps.at(-1).text).toBe(true);
    expect(steps.at(-1).text).toContain(`${Number(outcome.value.toPrecision(6))} `);
  }
  expect(reasons.size).toBe(6);
});

test("a baseline's and a custom policy's rejections say what decided them", () => {
  const jobs = [
    [0, 5],
    [1, 9],
  ];
  expect(told(story({ name: "random", cap: 1 }, jobs), 1, "rejected")).toMatch(
    "held 1 job, and the cap is 1.",
  );
  expect(told(story({ name: "random", timeout: 6 }, jobs), 1, "rejected")).toMatch(
    "timeout: 6 ≥ 6. It had run for 2.",
  );
  expect(told(story({ name: "shed-largest", budget: 0.6 }, jobs), 1, "rejected")).toMatch("0.5 ≤ 0.6.");
  const policy = { name: "newest", dispatch: () => 0, reject: (_, machine) => machine.jobs[0] ?? false };
  expect(told(story("a", jobs), 0, "rejected", { policy })).toMatch("dropped it when job 2 arrived.");
});

test("a long explanation keeps its first and last steps, unless all is asked for", async () => {
  const interruptions = Array.from({ length: 100 }, (_, i) => [2 * i + 1, 1]);
  const log = logSpace().record(story("greedy", [[0, 500], ...interruptions]));
  const [whole, short] = [await explain(log, "1", { all: true }), await explain(log, "1")].map(
    ({ jobs }) => jobs[0].steps,
  );
  expect(whole).toHaveLength(304);
  expect(short.slice(14, 17)).toEqual([
    whole[14],
    { ...whole[15], kind: "omitted", text: "274 steps are left out here." },
    whole[289],
  ]);
});

test("a shelving is never among the steps left out", () => {
  const steps = new Steps(1);
  for (let seq = 0; seq < 9; seq++)
    steps.add({ seq, time: 0, kind: seq === 4 ? "shelved" : "waited", text: "" });
  expect(steps.list().map(({ kind }) => kind)).toEqual(["waited", "omitted", "shelved", "omitted", "waited"]);
});

test("jobs that share an id are told apart, in the input's clock", async () => {
  const jobs = Array.from({ length: 12 }, (_, i) => ({ id: "x", release: 1.7e9 + i / 10, size: 0.05 }));
  const log = logSpace().record({ machines: 1, policy: "least-work", workload: { jobs } });
  const { matches, jobs: stories } = await explain(log, "x");
  expect([matches, stories.length]).toEqual([12, 10]);
  expect((await explain(log, "x", { nth: 12 })).jobs).toMatchObject([
    { job: 11, release: 1700000001.1, end: 1700000001.15, flow: 0.05, outcome: "completed" },
  ]);
  await expect(explain(log, "x", { nth: 13 })).rejects.toThrow("only 12 jobs");
  await expect(explain(log, "y")).rejects.toThrow('No job has the id "y"');
});

test("under b, a dispatch says which load is the plan's and which is real", async () => {
  expect(told(await load("dozen"), 6, "dispatched", { settings: { policy: "b" } })).toBe(
    "Sent to machine 0, which had the least planned load in class 0: 1, against 2 on machine 1, the next best. " +
      "Really the machine was busier, with 7 of unfinished work, against 2 on machine 1.",
  );
});

test("a stand-in is told whose place it took", async () => {
  const events = eventsOf(await load("test/engine/fixtures/b8.json"));
  const ids = ofType(events, "job.arrived").map(({ id }) => id);
  const standIns = accountsOf(events).filter(({ outcome }) => outcome.reason === "stand-in");
  expect(standIns.length).toBeGreaterThan(0);
  for (const { outcome, steps } of standIns)
    expect(steps.at(-1).text).toContain(`rejected job ${ids[outcome.insteadOf]}, which had really completed`);
});

test.each([
  ["priced", "least-work", /Its harm reached its price: ([\d,.]+) s ≥ ([\d,.]+) s\./],
  ["priced", "easy", /Its harm reached its price: ([\d,.]+) s ≥ ([\d,.]+) s\..*requested work/],
  ["largest", "easy", /unspent budget: ([\d.]+) ≤ ([\d.]+)\./],
])("shed: %s under %s gives the two figures that decided", (shed, name, words) => {
  const jobs = Array.from({ length: 40 }, (_, i) => [i, i % 10 === 9 ? 50 : 2]);
  const events = eventsOf(story({ name, shed, budget: 0.2 }, jobs, { unit: "s" }));
  const [{ job, value, limit }] = ofType(events, "job.rejected");
  const [, ...figures] = words.exec(accountsOf(events, job)[0].steps.at(-1).text);
  expect(figures.map((text) => Number(text.replaceAll(",", "")))).toEqual(
    [value, limit].map((figure) => Number(figure.toPrecision(6))),
  );
});
