import { expect, test } from "vitest";
import { payersTable } from "../../src/render/text/payers.ts";
import { formatSummary } from "../../src/render/text/summary.ts";
import { eventsOf, summaryOf } from "../support/runs.ts";

const jobs = Array.from({ length: 8 }, (_, i) => ({
  release: 0,
  size: 100 + i,
  processors: 2,
  user: `u${i}\u001b`,
}));
const under = (policy) => summaryOf(eventsOf({ machines: 2, unit: "s", policy, workload: { jobs } }));
const labelsOf = (text) => text.match(/^[A-Z][a-z]+( pays| waits)?/gm).join(", ");

test("a batch run leads with the wait, and speaks of processors", async () => {
  const text = formatSummary(await under("easy"));
  expect(labelsOf(text)).toBe("Policy, Jobs, Load, Wait, Slowdown, Flow, Who waits, Rejected");
  expect(text).toContain("easy on 2 processors");
  expect(text).not.toContain("leave out");
});

test("a run that rejects says what its times leave out, and gives the work beside every share", async () => {
  const text = formatSummary(await under({ name: "least-work", timeout: 150 }));
  expect(labelsOf(text)).toBe("Policy, Jobs, Load, Flow, Wait, Slowdown, Rejected, Who pays");
  expect(text).toContain("These times leave out the 6 rejected jobs, 75.7% of the work");
  expect(text).toMatch(/75% +75.7% of work +6 +timed-out/);
  expect(text).toContain("2 of them had run, which wasted 12% of all work");
  expect(text).not.toContain("\u001b");
});

test("those who lost most come first, and the rest are counted", async () => {
  expect(payersTable(await under({ name: "least-work", cap: 1 }), 2).slice(1)).toEqual([
    ["user u7\\u001b", "1 of 1", "100%", "100%"],
    ["user u6\\u001b", "1 of 1", "100%", "100%"],
    ["and 4 more users", "", "", ""],
    ["size 1 min to 10 min", "6 of 8", "75%", "75.7%"],
  ]);
});
