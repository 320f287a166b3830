import { describe, expect, test } from "vitest";
import {
  compare,
  explain,
  InputError,
  listEvents,
  load,
  lowerBound,
  replay,
  shrink,
  simulate,
  stateAt,
  summarise,
  verify,
} from "../../src/index.ts";
import custom from "../released/fixtures/logs/custom.mjs";

const LOG = "test/released/fixtures/logs/greedy.jsonl";
const summaryOf = (options, source = "dozen") => summarise(simulate(source, options));

describe("the policy option", () => {
  test.each([
    ["b", { name: "b", epsilon: 0.1 }],
    ["easy:backfill=shortest", { name: "easy", backfill: "shortest" }],
    ["b:serve=densest:epsilon=0.25", { name: "b", serve: "densest", epsilon: 0.25 }],
    [
      { name: "least-work", cap: 2, timeout: undefined },
      { name: "least-work", cap: 2 },
    ],
  ])("takes %j", async (policy, resolved) => {
    const summary = await summaryOf({ policy }, "backfill");
    expect(summary.policy).toMatchObject(resolved);
    expect((await compare("backfill", [policy])).results).toEqual([summary]);
  });

  test("keeps other settings, and its own keys win", async () => {
    const settings = { machines: 3, "policy.epsilon": 0.5, "policy.alpha": 4 };
    expect(await summaryOf({ policy: "b:epsilon=0.25", settings })).toMatchObject({
      machines: 3,
      policy: { name: "b", epsilon: 0.25, alpha: 4 },
    });
  });

  test("reaches shrink", async () => {
    const { scenario } = await shrink("dozen", { reason: "queue-cap" }, { policy: "least-work:cap=1" });
    expect(scenario.policy).toEqual({ name: "least-work", cap: 1 });
  });

  test("takes an instance of a class, and calls a function once for each run", async () => {
    let made = 0;
    class First {
      name = `first-${++made}`;
      dispatch(_job, candidates) {
        return candidates[0];
      }
    }
    expect((await summaryOf({ policy: new First() })).policy.title).toBe("first-1");
    expect((await summaryOf({ policy: () => new First() })).policy.title).toBe("first-2");
    expect(made).toBe(2);
  });

  test("may be a function in verify too", async () => {
    const { simulation } = await verify("test/released/fixtures/logs/custom.jsonl", () => custom);
    expect(simulation.status).toBe("passed");
  });
});

test("a job's id may be a number", async () => {
  const explanation = await explain(LOG, 9);
  expect(explanation).toMatchObject({ id: "9", matches: 1 });
  expect(explanation).toEqual(await explain(LOG, "9"));

  const ids = [];
  for await (const event of listEvents(LOG, { jobs: [9, "3"], types: ["job.arrived"] })) ids.push(event.id);
  expect(ids).toEqual(["3", "9"]);
});

test.each([
  ["an unknown policy", () => summaryOf({ policy: "gredy" }), /Did you mean "greedy"/],
  ["a policy's file", () => summaryOf({ policy: "./mine.mjs" }), /Import the module/],
  ["a number as a policy", () => summaryOf({ policy: 2 }), /policy cannot be a number/],
  ["a misspelt method", () => summaryOf({ policy: { name: "mine", dispach() {} } }), /no dispatch function/],
  ["a nameless policy", () => compare("dozen", [{ dispatch: () => 0 }]), /has no name/],
  ["a function that makes nothing", () => summaryOf({ policy: () => {} }), /no dispatch function/],
  ["two policies", () => summaryOf({ policy: "b", settings: { policy: "a" } }), /named both/],
  ["one policy for a list", () => compare("dozen", "a,b"), /list of policies, and this is a string/],
  ["a setting outside settings", () => summaryOf({ machines: 8 }), /settings: \{ "machines"/],
  ["a policy's key outside settings", () => compare("dozen", ["a"], { epsilon: 0.2 }), /"policy.epsilon"/],
  ["the same in a bound", () => lowerBound("dozen", { norm: 2 }), /"norm" is not an option/],
  ["no source", () => summarise(simulate()), /source cannot be undefined/],
  ["an input that was not awaited", () => summaryOf({}, load("dozen")), /source cannot be a promise/],
  ["a misspelt name", () => load("dozn"), /Did you mean "dozen"/],
  [
    "trace options that come too late",
    async () => load(await load("dozen"), { wide: "split" }),
    /read already/,
  ],
  ["a source in place of events", () => summarise("dozen"), /this is a string/],
  ["events in place of a log", () => explain(replay(LOG), 1), /given by its path/],
  ["no id", () => explain(LOG), /id cannot be undefined/],
  ["a bare time", () => stateAt(LOG, 9), /\{ time: 9 \}/],
])("%s is refused in plain words", async (_, call, words) => {
  await expect(call()).rejects.toSatisfy((error) => error instanceof InputError);
  await expect(call()).rejects.toThrow(words);
});
