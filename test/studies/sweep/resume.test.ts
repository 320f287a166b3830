import { readdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { study } from "./support.ts";

const SWEEP = ["sweep", "jobs.csv", "--machines", "2,3", "--threads", "1"];

test("a sweep that another release began resumes only if its results would be the same", () => {
  const { flowshed, read, write, path, folder } = study();
  const folders = () => readdirSync(folder).filter((name) => name.startsWith("sweep-"));
  flowshed(SWEEP);
  renameSync(path(folders()[0]), path("sweep-00000000"));
  const file = "sweep-00000000/results.jsonl";
  const [header, first] = read(file).split("\n");

  function resume(change, ...args) {
    const [stored, run] = [JSON.parse(header), JSON.parse(first)];
    stored.plan.flowshed = "0.0.1";
    change(stored.plan, run);
    const text = `${JSON.stringify(stored)}\n${JSON.stringify(run)}\n`;
    write(file, text);
    const { status, stderr } = flowshed([...SWEEP, ...args]);
    if (status !== 0) expect(read(file)).toBe(text);
    return stderr;
  }

  // The stored scenario lacks a key, as it would if that key's default had been added since.
  expect(resume((plan) => delete plan.scenario.norm)).toContain("into sweep-00000000, 1 already done");
  expect(resume((_, run) => Object.assign(run, { id: "other" }))).toContain("read differently");
  expect(
    resume((_, run) =>
      Object.assign(run, { id: undefined, figures: { ...run.figures, "jobs.arrived": 59 } }),
    ),
  ).toContain("read differently");
  expect(resume((plan) => plan.revision++, "--out", "sweep-00000000")).toContain("revision of the simulator");
  expect(folders()).toEqual(["sweep-00000000"]);
});
