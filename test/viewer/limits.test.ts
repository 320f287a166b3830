import { expect, test } from "vitest";
import { PAGE_LIMITS } from "../../src/viewer/limits.ts";
import { Report } from "../../src/viewer/report.ts";
import { handleRequest } from "../../src/viewer/worker/handle-request.ts";
import { lowerLimits } from "../support/limits.ts";
import { logOf } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";

const scenario = { machines: 3, workload: { jobs: [0, 1, 2, 3].map((release) => ({ release, size: 2 })) } };
const events = eventsOf(scenario);
const open = (name, content) =>
  handleRequest({ source: { name, blob: new Blob([content]) }, choices: {} }, () => {});

const ways = {
  "a scenario": () => open("s.json", JSON.stringify(scenario)),
  "a log": () => open("run.jsonl", logOf(events)),
  "a report": async () => {
    const report = new Report("run");
    for (const event of events) report.add(event);
  },
};

const sizes = { events: events.at(-1).seq, jobs: 4, machines: 3 };

test.for([
  ...Object.keys(ways).flatMap((way) => [
    ["events", way],
    ["machines", way],
  ]),
  ["jobs", "a scenario"],
  ["jobs", "a report"],
])("the page's limit on %s holds at its edge for %s", async ([limit, way]) => {
  lowerLimits({ [limit]: sizes[limit] }, PAGE_LIMITS);
  await ways[way]();
  lowerLimits({ [limit]: sizes[limit] - 1 }, PAGE_LIMITS);
  await expect(ways[way]()).rejects.toThrow(`holds at most ${sizes[limit] - 1} ${limit}`);
});
