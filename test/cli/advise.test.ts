import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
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
  expect(read("out.html")).toContain(`takes ${target.recommended} processors`);
});

test("a report may not replace the input", () => {
  const { flowshed, write } = workspace();
  write("jobs.csv", "release,size\n0,1\n");
  expect(flowshed(["advise", "jobs.csv", "--machines", "1", "--html", "jobs.csv"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("This is an input"),
  });
});

test("the cause comes first, and the decision fits a screen of 24 lines and 80 columns", () => {
  const { stdout } = workspace().flowshed(["advise", resolve("test/fixtures/recordings/slurm/gpu.txt")]);
  const screen = stdout.split("\n").slice(0, 24);
  expect(screen.filter((line) => line.length > 80)).toEqual([]);
  expect(screen.join(" ")).toMatch(
    /^Why jobs waited: no free GPUs.*Best lever: 1 more GPU.*is a guess.*6 more processors/,
  );
  expect(stdout.match(/Why jobs waited/g)).toHaveLength(1);
});

test("a lever's command keeps the demand, and the flags for reading the trace", () => {
  const { flowshed, write } = workspace();
  write("my jobs.csv", "at,size\n0,5\n1,2\n2,2\n");
  const advised = ["advise", "my jobs.csv", "--columns", "release=at", "--machines", "1"];
  const [{ args, value }] = flowshed([...advised, "--demand", "2", "--json"]).json().levers;
  expect(flowshed(args).json().wait.mean).toBe(value);
});
