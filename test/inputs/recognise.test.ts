import { expect, test } from "vitest";
import { recognise } from "../../src/inputs/recognise.ts";

test.for([
  ["log", '\ufeff{"format":"flowshed-log","version":1}\n'],
  ["scenario", "# Shows a storm, then calm\nmachines: 4\nworkload:\n  jobs: []\n"],
  ["scenario", "---\nmachnes: 4\nworklod: [\n"],
  ["scenario", '{"machines": 2, "workload": {"jobs": [{"release": 0, "size": 1}]}}'],
  ["scenario", "{machines: 2, workload: {jobs: []}}"],
  ["scenario", '{"machnes": 2, "worklod": {"jobs": []}}'],
  ["trace", "Machines: 4\n\nrelease,size\n0,1\n"],
  ["trace", "Exported: today\n\nrelease,size\n2026-03-04 10:00:00,1\n"],
  ["trace", "# note: by hand\nrelease,size\n"],
  ["trace", "; Version: 2.2\n; MaxNodes: 4\n"],
  ["trace", '{"nb_res": 4, "jobs": [], "profiles": {}}'],
  ["trace", '{"arrival": 0, "duration": 1, "machines": [0]}\n{"arrival": 1, "duration": 1}\n'],
  ["trace", '{"arrival": 0, "duration": 1, "machines": [0]}\n'],
  ["trace", '[{"release": 0, "size": 1, "machines": [0]}]'],
] as const)("a %s: %j", ([kind, text]) => {
  expect(recognise(Buffer.from(text), "file")).toBe(kind);
  expect(recognise(Buffer.from(text, "utf16le"), "file")).toBe(kind);
});

test("the name decides when the content does not", () => {
  expect(recognise(Buffer.from("# to do\n"), "plan.YAML")).toBe("scenario");
});
