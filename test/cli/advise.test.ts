import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";

test("the shipped trace is what its script makes", () => {
  expect(execFileSync(process.execPath, ["test/bench/make-campus.js"], { encoding: "utf8" })).toBe(
    readFileSync("scenarios/campus.swf", "utf8"),
  );
});

test("flags reach the advice, a row can be repeated with run, and a report is written", () => {
  const { flowshed, read } = workspace();
  const input = ["backfill", "--machines", "9"];
  const flags = ["--policy", "fcfs", "--budget", "0.3,0.2", "--work-budget", "0.5", "--target", "wait.max=0"];
  const { policy, machines, options, target } = flowshed([
    "advise",
    ...input,
    ...flags,
    "--json",
    "--html",
    "out.html",
  ]).json();
  expect([policy, machines, target.figure]).toEqual(["fcfs", 9, "wait.max"]);
  expect(options.map(({ budget, workBudget }) => `${budget} ${workBudget}`)).toEqual(["0.2 0.5", "0.3 0.5"]);
  const { wait, rejected } = flowshed(["run", ...input, "--policy", options[1].policy, "--json"]).json();
  expect(options[1]).toMatchObject({ wait, rejected });
  expect(read("out.html")).toContain(`takes ${target.machines} processors`);
});

test("a report may not replace the input", () => {
  const { flowshed, write } = workspace();
  write("jobs.csv", "release,size\n0,1\n");
  expect(flowshed(["advise", "jobs.csv", "--machines", "1", "--html", "jobs.csv"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("This is an input"),
  });
});
