import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CHART_CAUSES, CHART_STATES } from "../../machines/events.ts";
import { workspace } from "../support/command.ts";

test("the diagram in the docs is what `flowshed chart --to svg` prints", () => {
  const { stdout } = workspace().flowshed(["chart", "--to", "svg"]);
  expect(readFileSync("docs/chart.svg", "utf8"), "run: flowshed chart --to svg > docs/chart.svg").toBe(
    stdout,
  );
});

test("the JSON holds every state and cause, and the transitions that need no event", () => {
  const { states, transitions } = workspace().flowshed(["chart", "--to", "json"]).json();
  expect(states.map((state) => state.id)).toEqual(CHART_STATES);
  expect(new Set(transitions.map((edge) => edge.cause))).toEqual(new Set(CHART_CAUSES));
  expect(transitions).toHaveLength(14);
  expect(transitions).toContainEqual({
    from: "lowering",
    to: "endedBad",
    cause: "estimate-lowered",
    guard: "excessAffordable",
  });
});

test("Mermaid is the default, with a start, an end and a line for each transition", () => {
  const lines = workspace().flowshed(["chart"]).stdout.split("\n");
  expect(lines[0]).toBe("stateDiagram-v2");
  expect(lines).toEqual(
    expect.arrayContaining(["  [*] --> waiting", "  endedBad --> afterBad: next-phase", "  drained --> [*]"]),
  );
  expect(lines.filter((line) => line.includes("-->"))).toHaveLength(16);
});

test("an unknown format is refused with the known ones", () => {
  const { status, stderr } = workspace().flowshed(["chart", "--to", "png"]);
  expect(status).toBe(2);
  expect(stderr).toContain("svg, mermaid, json");
});
