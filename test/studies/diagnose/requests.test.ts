import { expect, test } from "vitest";
import { load } from "../../../src/api/runs.ts";
import { properCommandNotice } from "../../../src/cli/proper-command.ts";
import { typedTraceFlags } from "../../../src/cli/trace-flags.ts";
import { loadInput } from "../../../src/inputs/load.ts";
import { diagnosisReport, documentOf } from "../../../src/render/diagnosis/document.ts";
import { requestOutline } from "../../../src/render/diagnosis/requests.ts";
import { prepare } from "../../../src/scenario/prepare.ts";
import { diagnoseInput } from "../../../src/studies/diagnose/diagnose.ts";
import { Candidate } from "../../../src/studies/trials/candidate.ts";
import { inputOf, nginxLog, served } from "../../support/request-logs.ts";

const recording = (name) =>
  loadInput(name === "haproxy" ? name : `test/fixtures/recordings/service/${name}.log.gz`);
const diagnosed = async (text, settings = {}) =>
  (await diagnoseInput(await inputOf(text), { settings })).diagnosis;
const verdictOn = (diagnosis) => documentOf(diagnosis).outline.verdict;

test.for([
  ["hidden-16", "worked-out", "round-robin"],
  ["haproxy", "recorded", "shared-queue"],
])("%s shows 4 servers of 4 workers, whose model is near the log", async ([name, waits, policy]) => {
  const input = await recording(name);
  const { diagnosis, scenario } = await diagnoseInput(input);
  expect(diagnosis).toMatchObject({ kind: "requests", machines: 4, slots: 4, isLowerBound: false, waits });
  expect(diagnosis.load).toBeCloseTo(0.81, 1);
  expect(diagnosis.models[0].latency.mean / diagnosis.latency.mean).toBeCloseTo(1, 1);
  expect(prepare({ ...input, scenario }).setup).toMatchObject({
    machines: 4,
    slots: 4,
    policy: { name: policy },
  });
  expect(diagnosisReport(name, diagnosis, "a<b.log")).toContain(
    `flowshed run a&#60;b.log --machines 4 --slots 4 --policy ${policy}`,
  );
});

test("the share of queueing is the true one", async () => {
  const requests = served({ seconds: 20 });
  const total = (part) => requests.reduce((sum, request) => sum + part(request), 0);
  const truth = total(({ release, start }) => start - release) / total(({ release, end }) => end - release);
  expect((await diagnosed(nginxLog(requests))).queueingShare).toBeCloseTo(truth, 2);
});

test.for(["round-robin", "shortest-queue", "random"])("the balancer %s is found", async (balancer) => {
  const diagnosis = await diagnosed(nginxLog(served({ seconds: 30, balancer })));
  expect(diagnosis.models[0]).toMatchObject({ policy: balancer, slots: 4 });
});

test("slots that the log rules out are not believed", async () => {
  const diagnosis = await diagnosed(nginxLog(served({ seconds: 20 })), { slots: 8 });
  expect(diagnosis.slots).toBe(4);
  expect(verdictOn(diagnosis)[0]).toContain("was not made with 8 slots");
});

test("servers that were never full give a lower bound, until their slots are stated", async () => {
  const log = nginxLog(served({ slots: 32, seconds: 10 }));
  const diagnosis = await diagnosed(log);
  expect(diagnosis.isLowerBound).toBe(true);
  expect(verdictOn(diagnosis)[0]).toContain("only a lower bound");
  expect(await diagnosed(log, { slots: 32 })).toMatchObject({
    slots: 32,
    isLowerBound: false,
    queueingShare: 0,
  });
});

test("a log that names no server claims nothing, and says so first", async () => {
  const diagnosis = await diagnosed(nginxLog(served({ seconds: 10 }), { namesServers: false }));
  expect(diagnosis).toMatchObject({ machines: null, slots: null, load: null, queueingShare: null });
  expect(verdictOn(diagnosis)[0]).toContain("include any time in the servers' own queues");
});

test("a model that is far from the log says so", async () => {
  const diagnosis = await diagnosed(nginxLog(served({ seconds: 20 })), { machines: 3 });
  expect(verdictOn(diagnosis).at(-1)).toContain("do not rely on it");
});

test("the command to go on with keeps the trace flags", () => {
  const words = [
    "diagnose",
    "a.log",
    "--units",
    "size=us",
    "--json",
    "--from=+1h",
    "--skip-bad-rows",
    "--slots",
    "4",
  ];
  expect(typedTraceFlags(words)).toEqual(["--units", "size=us", "--from=+1h", "--skip-bad-rows"]);
});

test("run's first line gives the whole command for a trace, unless a policy was chosen", async () => {
  const log = await recording("hidden-16");
  expect(properCommandNotice(log, {}, ["run", "my log"])).toMatch(
    /: flowshed run 'my log' --machines 4 --slots 4 --policy round-robin$/,
  );
  expect(properCommandNotice(log, { machines: 5 }, ["run", "a", "--machines", "5"])).toMatch(
    /: flowshed run a --machines 5 --slots 4 --policy round-robin$/,
  );
  expect(properCommandNotice(await inputOf("submit,start,end\n0,1,4"), {}, ["run", "a"])).toMatch(
    /: flowshed run a --policy easy --fit$/,
  );
  expect(properCommandNotice(log, { "policy.name": "a" }, [])).toBeUndefined();
  expect(properCommandNotice(await inputOf("release,size\n0,1"), {}, [])).toBeUndefined();
});

test("a log that is given slots and no policy runs under the one that it shows, and says so", async () => {
  const log = await recording("hidden-16");
  const { setup, notices } = prepare(log, { slots: 4 });
  expect(setup).toMatchObject({ machines: 4, slots: 4, policy: { name: "round-robin" } });
  expect(notices[0]).toContain("Using the policy round-robin");
  expect(properCommandNotice(log, { slots: 4 }, [])).toBeUndefined();
  expect(() => prepare(log, { slots: 4, policy: "a" })).toThrow("policy a cannot run on them");
});

test("the servers that a log names are no guess, and a simulated service is no log", async () => {
  const input = await inputOf("timestamp_s,latency_s,server\n0.001,4,a\n1.001,1,b\n");
  const settings = { policy: "random", slots: 2 };
  expect(new Candidate(input, { spec: "random" }, settings).isSizeGuessed).toBe(false);
  const { diagnosis } = await diagnoseInput(input);
  expect(requestOutline(diagnosis, "log").verdict[0]).toMatch(
    /^The log shows 2 servers of at least 1 worker\. /,
  );
  await expect(async () => diagnoseInput(await load("retry-storm"))).rejects.toThrow(/from its request log/);
});
