import fc from "fast-check";
import { expect, test } from "vitest";
import { Ruler } from "../../src/base/ruler.ts";
import { compare, diff, explain, shrink, simulate, verify } from "../../src/index.ts";
import { comparisonReport } from "../../src/render/html/comparison.ts";
import { comparisonCsv, comparisonText } from "../../src/render/text/comparison.ts";
import { formatExplanation } from "../../src/render/text/explanation.ts";
import { Arrivals } from "../../src/viewer/arrivals.ts";
import { Report } from "../../src/viewer/report.ts";
import { CLIENT_SCENARIOS } from "../support/arbitrary-clients.ts";
import { logOf, logSpace, runsAt } from "../support/logs.ts";
import { eventsOf, ofType, rowsOf, story } from "../support/runs.ts";

// The second request times out behind the first, and succeeds on its retry. The third comes later.
const JOBS = [
  [0, 5],
  [0, 2],
  [20, 1],
];
const RETRYING = story("least-work", JOBS, { clients: { timeout: 6, retries: 1, backoff: 3 } });

test("a log with clients verifies, and running it again writes the same log", async () => {
  const { save } = logSpace();
  const property = fc.asyncProperty(fc.oneof(...Object.values(CLIENT_SCENARIOS)), async (scenario) => {
    fc.pre(scenario.workload.jobs.length > 0);
    const log = logOf(eventsOf(scenario));
    const path = save(log);
    expect(await verify(path)).toMatchObject({ ok: true, simulation: { status: "passed" } });
    const again = [];
    await simulate(path).forEach((event) => void again.push(event));
    expect(String(logOf(again))).toBe(String(log));
  });
  await fc.assert(property, runsAt(0.3));
});

test("an edit to a retry's link breaks its seal", async () => {
  const edited = String(logOf(eventsOf(RETRYING))).replace('"request":1', '"request":0');
  expect((await verify(logSpace().save(edited))).simulation.message).toMatch(/does not match its seal/);
});

test("a report keeps the requests alone", () => {
  const report = new Report("retrying");
  for (const event of eventsOf(RETRYING)) report.add(event);
  expect(Object.values(report).find((part) => part instanceof Arrivals).ids).toEqual(["1", "2", "3"]);
});

test("explain tells a request's attempts as one story", async () => {
  const explanation = await explain(logSpace().record(RETRYING), "2");
  expect(explanation).toMatchObject({
    matches: 1,
    requests: [{ outcome: "succeeded", attempts: 2, end: 11, latency: 11 }],
    jobs: [{ attempt: 1, timedOutAt: 6 }, { attempt: 2 }],
  });
  const text = formatExplanation(explanation, new Ruler(eventsOf(RETRYING)[0].setup)).replace(/\s+/g, " ");
  expect(text).toMatch(
    /^Request 2 succeeded at 11, on attempt 2.* Attempt 1 timed out at 6. Its job completed at 7/,
  );
  expect(text).toMatch(/tries again in 3.* the work was wasted.* Attempt 2 completed at 11/);
});

test("diff pairs requests, whatever numbers their attempts have", async () => {
  const { record } = logSpace();
  const patient = record({ ...RETRYING, clients: { timeout: 7 } }, "patient.jsonl");
  const { jobs, settings } = await diff(record(RETRYING), patient);
  expect(settings.map(({ key }) => key)).toContain("clients.timeout");
  expect(jobs.counts).toMatchObject({ unchanged: 2, faster: 1, onlyInFirst: 0 });
  expect(jobs.flowChanged).toMatchObject([{ id: "2", fates: [{ flow: 11 }, { flow: 7 }] }]);
});

test("an export for Batsim gives a retry an id of its own", () => {
  const { flowshed, record } = logSpace();
  const { stdout } = flowshed(["export", record(RETRYING), "--to", "batsim"]);
  expect(rowsOf(stdout).map(({ job_id }) => job_id)).toEqual(["1", "2", "2#2", "3"]);
});

test("shrink lists requests and keeps the clients", async () => {
  const clients = { timeout: 6, retries: 1, backoff: 1 };
  const scenario = story({ name: "least-work", cap: 1 }, [[0, 9], ...JOBS.slice(2)], { clients });
  const { scenario: small } = await shrink(scenario, { reason: "queue-cap" });
  expect(small.workload.jobs).toHaveLength(1);
  expect(ofType(eventsOf(small), "job.rejected")).toHaveLength(1);
});

test("compare ranks by success before latency, and matches requests across runs", async () => {
  const policies = ["least-work:cap=1", "least-work", "least-work:serve=densest"];
  const patient = await compare({ ...RETRYING, clients: { timeout: 7 } }, policies);
  expect(patient.results[0].requests.latency.mean).toBeLessThan(patient.results[1].requests.latency.mean);
  expect(comparisonText(patient).replace(/\s+/g, " ")).toMatch(
    /most requests succeed under least-work:serve=densest and least-work: 100%.* Next, least-work:cap=1 has 66.7%/,
  );

  const retrying = await compare(RETRYING, policies.slice(1));
  expect(retrying.common).toMatchObject({ jobs: 3, results: [{ flow: { max: 11 } }, { flow: { max: 14 } }] });
  expect(retrying.policies.map(({ ratio }) => ratio)).toEqual([null, null]);
  expect(comparisonCsv(retrying)).toMatch(/^policy,requests.successShare,/);
  expect(comparisonReport("retrying", retrying)).toMatch(/Requests.*Success against latency/s);
});

test("a sweep leads with requests, and resumes with rows that have no clients", () => {
  const { flowshed, write, read } = logSpace();
  write("s.json", JSON.stringify(RETRYING));
  const sweep = () => flowshed(["sweep", "s.json", "--clients", "none,retries=0,retries=1", "--out", "out"]);
  const { stdout } = sweep();
  expect(stdout).toMatch(/^clients +runs +Succeeded.*Mean flow.*\nnone +1 +-.*\nretries=0 +1 +66.7 /);
  expect(read("out/runs.csv")).toMatch(/^clients,seed,requests.successShare,.*\nnone,1,,/);
  expect(read("out/report.html")).toMatch(/The best row is clients=retries=1, where 100% of the requests/);
  expect(sweep().stdout).toBe(stdout);
});
