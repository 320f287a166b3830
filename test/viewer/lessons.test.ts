import { readdirSync } from "node:fs";
import { parse } from "node:path";
import { expect, test } from "vitest";
import { loadInput } from "../../src/inputs/load.ts";
import { shippedScenarios } from "../../src/io/shipped.ts";
import { parseScenario } from "../../src/scenario/parse.ts";
import { withSettings } from "../../src/scenario/settings.ts";
import { LESSONS } from "../../src/viewer/page/lessons/lessons.ts";
import { shippedMenu } from "../../src/viewer/shipped.ts";
import { eventsOf } from "../support/runs.ts";

const SHIPPED = Object.fromEntries(
  shippedScenarios().map(({ name, text }) => [name, parseScenario(text, name).scenario]),
);

test("the menu has every shipped scenario and trace, each with its description", () => {
  const menu = shippedMenu(true);
  const files = readdirSync("scenarios").filter((file) => !/\.(mjs|log\.gz)$/.test(file));
  expect(menu.map(({ name }) => name).sort()).toEqual(files.map((file) => parse(file).name).sort());
  for (const { about } of menu) expect(about.join(" ")).toMatch(/^[^#;]{20,}/);
  expect(menu.find(({ name }) => name === "campus").about.join(" ")).not.toContain("MaxProcs");
});

test("every lesson is of a shipped input, which accepts its policies", async () => {
  for (const [name, { beside = [] }] of Object.entries(LESSONS)) {
    const { scenario } = await loadInput(name);
    for (const policy of beside) expect(policy).toContain(withSettings(scenario, { policy }).policy.name);
  }
});

test.for([
  [
    "dozen",
    "job.arrived j1|work.started j1|phase.started 16|phase.started 256|work.started j3|job.rejected j8|job.rejected j1|run.ended",
  ],
  [
    "backfill",
    "job.allocated j1|job.reserved j2|job.allocated j3|job.allocated j4|job.completed j3|job.reserved j5",
  ],
])("the tour of %s stops at the events that it tells of", ([name, expected]) => {
  const events = eventsOf(SHIPPED[name]);
  const stops = LESSONS[name].tour.map(({ viewState }) => events[Number(viewState.seq)]);
  const told = stops.map(({ type, job, estimate }) =>
    [type, job === undefined ? estimate : `j${job + 1}`].join(" ").trim(),
  );
  expect(told.join("|")).toBe(expected);
});
