import { expect, test } from "vitest";
import { judge, readExpectation } from "../../src/analysis/summary/expectations.ts";
import { workspace } from "../support/command.ts";
import { eventsOf, story, summaryOf } from "../support/runs.ts";

// The latencies are 100, 300 and 600 ms, and the last request times out.
const jobs = [100, 200, 300, 900].map((size) => ({ release: 0, size, user: "ann" }));
const SERVICE = {
  machines: 1,
  unit: "ms",
  policy: "least-work",
  clients: { timeout: "1s", cancels: "all" },
  workload: { jobs },
};

async function verdictOn(text, scenario = SERVICE, cut = undefined) {
  const events = eventsOf(scenario).slice(0, cut);
  return judge(readExpectation(text, events[0].setup), await summaryOf(events));
}

test.each([
  ["requests.successShare>=0.75", true],
  ["requests.successShare > 75%", false],
  ["requests.latency.p99<=600ms", true],
  ["requests.latency.p99<0.6s", false],
  ["requests.latency.p50=300", true],
  ["duration≤1s", true],
  ["rejected.byReason.cancelled==1", true],
  ["rejected.byReason.priced!=0", false],
  ["rejected.byUser.ann.countShare<=25%", true],
  ["rejected.byUser.0.rejected.jobs>1", false],
  ["rejected.byUser.bob.countShare<=1", false],
  ["requests.recovery.state!=collapsed", true],
  ["requests.recovery.recoveredAfter<=1min", false],
  ["complete==true", true],
])("%s is %s", async (text, isMet) => {
  expect((await verdictOn(text)).isMet).toBe(isMet);
});

test.each([
  ["requests.sucessShare>=0.9", /Did you mean "requests.successShare"/],
  ["successShare>=0.9", /Did you mean "requests.successShare"/],
  ["requests.latency<=1s", /Use one of: requests.latency.mean/],
  ["constructor.name==Object", /no figure/],
  ["flow.p99", /in quotes/],
  ["flow.p99=>3", /not an expectation/],
  ["flow.p99<=5%", /not a length of time/],
  ["jobs.rejected<=3s", /plain number/],
  ["rejected.countShare<=5", /write 5%/],
  ["requests.recovery.state==recoverd", /Did you mean "recovered"/],
])("%s is refused", async (text, message) => {
  await expect(verdictOn(text)).rejects.toThrow(message);
});

test("requests need clients, and a unit needs an input that has one", async () => {
  const plain = story("least-work", [[0, 1]]);
  await expect(verdictOn("requests.count>0", plain)).rejects.toThrow(/--clients/);
  await expect(verdictOn("flow.max<2s", plain)).rejects.toThrow(/has a unit/);
});

test.each([
  ["flow.p99<=1s", { timeout: 1, cancels: "all" }, /no job completed/],
  ["wait.max>=0", { timeout: 1, cancels: "all" }, /no job completed/],
  ["requests.latency.p99<=1s", { timeout: 1 }, /no request succeeded/],
])("%s fails over nothing", async (text, clients, message) => {
  expect(await verdictOn(text, { ...SERVICE, clients })).toEqual({
    isMet: false,
    message: expect.stringMatching(message),
  });
});

test("a run of no jobs meets no expectation, nor does a log that breaks off", async () => {
  expect((await verdictOn("rejected.countShare<=1%", { ...SERVICE, workload: { jobs: [] } })).isMet).toBe(
    false,
  );
  expect((await verdictOn("jobs.rejected==0", SERVICE, 5)).message).toMatch(/breaks off/);
});

test("the command exits with 1 for a failed expectation, keeps its files, and refuses a bad one before it runs", () => {
  const { flowshed, write, read } = workspace();
  write("service.json", JSON.stringify(SERVICE));
  const claims = ["--expect", "requests.latency.p99<=1s", "--expect", "requests.successShare>=99.9%"];
  const failed = flowshed([
    "run",
    "service.json",
    "--json",
    "--requests",
    "r.csv",
    "--log",
    "run.jsonl",
    ...claims,
  ]);
  expect([failed.status, failed.json().requests.count]).toEqual([1, 4]);
  expect(failed.stderr).toBe(
    "Met: requests.latency.p99<=1s. It is 600 ms.\nFailed: requests.successShare>=99.9%. It is 75%.\n",
  );
  expect(read("r.csv")).toMatch(
    /^id,outcome,attempts,end,latency\n1,succeeded,1,100,100\n.*4,timed-out,1,1000,\n$/s,
  );
  expect(flowshed(["replay", "run.jsonl", ...claims.slice(0, 2)]).status).toBe(0);

  const refused = flowshed(["run", "service.json", "--requests", "r.csv", "--expect", "flow.p98<1"]);
  expect([refused.status, refused.stdout]).toEqual([2, ""]);
});
