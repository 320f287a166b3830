import { expect, test } from "vitest";
import { compare, load, lowerBound, shrink } from "../../src/index.ts";
import { defaultPolicies } from "../../src/studies/compare/candidates.ts";
import { workspace } from "../support/command.ts";
import { rowsOf, story } from "../support/runs.ts";

/** Server 0 gets the odd jobs. Its slots are busy until 4 and 6, and under lifo job 7 then overtakes job 5. */
const jobs = [4, 1, 6, 1, 3, 1, 3].map((size) => [0, size]);
const service = story({ name: "round-robin", serve: "lifo" }, jobs, { machines: 2, slots: 2 });

function logged(scenario) {
  const space = workspace();
  space.write("service.json", JSON.stringify(scenario));
  space.flowshed(["run", "service.json", "--log", "run.jsonl"]);
  return (...args) => space.flowshed(args).stdout.replace(/ +/g, " ");
}

test("a service's log is verified, explained, replayed and exported by slot", () => {
  const flowshed = logged(service);
  expect(flowshed("verify", "run.jsonl")).toContain("is sound");
  expect(flowshed("explain", "run.jsonl", "5").replace(/\s+/g, " ")).toContain(
    "Waited 6. At first all 2 slots were busy, with 1 other job waiting. 1 newer job overtook it, since lifo takes the newest.",
  );
  expect(flowshed("replay", "run.jsonl", "--at", "5")).toContain(
    "Server 0 2 of 2 slots in use, 1 waiting\n running *3 (1), *7 (2)\n waiting 5 (3)",
  );
  const rows = rowsOf(flowshed("export", "run.jsonl", "--to", "batsim"));
  const places = Object.fromEntries(rows.map((row) => [row.job_id, Number(row.allocated_resources)]));
  expect(places).toEqual({ 1: 0, 2: 2, 3: 1, 4: 3, 5: 1, 6: 2, 7: 0 });
});

test("chart draws each chart that a run has", () => {
  const clients = { throttle: { tokens: 10, ratio: 0.1 } };
  const flowshed = logged({ ...service, policy: { name: "random", serve: "codel" }, clients });
  const charts = JSON.parse(flowshed("chart", "run.jsonl", "--to", "json"));
  expect(Object.keys(charts)).toEqual(["codel", "throttle"]);
  expect(charts.codel.transitions).toMatchObject([{ to: "overloaded" }, { to: "normal" }]);
  expect(flowshed("chart", "run.jsonl", "--to", "svg").match(/data-state/g)).toHaveLength(4);
});

test("the lower bound counts slots", async () => {
  const atOnce = story("round-robin", new Array(4).fill([0, 5]), { machines: 2 });
  expect(await lowerBound({ ...atOnce, slots: 2 })).toBe(20);
  expect(await lowerBound({ ...atOnce, slots: 1 })).toBeGreaterThan(20);
  // Policy a cannot run on servers, and a bound does not need it to.
  expect(await lowerBound({ ...atOnce, slots: 2, policy: "a" })).toBe(20);
});

test("a comparison stays on the input's servers, and by default tries what can run there", async () => {
  const { results } = await compare(story("shared-queue", jobs), ["shared-queue", "random"]);
  expect(results.map(({ slots }) => slots)).toEqual([1, 1]);
  const failing = await load({ ...service, outages: [{ from: 1, to: 2 }] });
  expect(defaultPolicies(failing)).toEqual([
    "random",
    "round-robin",
    "shortest-queue",
    "power-of-two",
    "round-robin:serve=fifo",
  ]);
  expect(defaultPolicies(await load("steady"), { slots: 2 })).toEqual(
    expect.arrayContaining(["shared-queue", "round-robin:serve=codel"]),
  );
});

test("shrinking takes away slots as well as servers and jobs", async () => {
  const crowd = story({ name: "round-robin", maxWait: 2 }, new Array(20).fill([0, 5]), {
    machines: 2,
    slots: 4,
  });
  const { scenario } = await shrink(crowd, { reason: "max-wait" });
  expect(scenario).toMatchObject({ machines: 1, slots: 1, workload: { jobs: { length: 2 } } });
});
