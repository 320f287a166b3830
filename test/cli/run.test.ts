import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";

const JOBS = "id,release,size,weight,machines\nfirst,0,0.6,1,0\n=SUM(A1),0.1,0.2,2,0-1\n";

test("the summary reads at a glance", () => {
  const { stdout, status } = workspace().flowshed(["run", "dozen", "--set", "unit=min"]);
  expect(status).toBe(0);
  expect(stdout).toMatchInlineSnapshot(`
    "Policy    a (ε 0.125) on 2 machines
    Jobs      12 arrived, 10 completed, 2 rejected
    Load      213.3% offered, 90.5% busy, over 21 min
    Flow      mean 5.4 min, p50 5 min, p95 10 min, p99 10 min, max 10 min
              ℓ1 norm 54 min
    Wait      mean 108 s, p50 60 s, p95 6 min, p99 6 min, max 6 min
    Slowdown  mean 1.72, p50 1.2, p95 3, p99 3, max 3
              These times leave out the 2 rejected jobs, 43.8% of the work, so they
              can fall although no job ends sooner. To see what the other jobs
              gained, use flowshed compare.
    Rejected  13% of weight (peak 15.8%), 16.7% of jobs, 43.8% of work
              4.3%  31.3% of work  1  too-big  too large for the current estimate
              8.7%  12.5% of work  1  shelved  still unfinished when its shelf was cleared
              1 of them had run, which wasted 3.1% of all work
    Who pays                      rejected  of its jobs  of its work
              size under 10 min    1 of 11         9.1%        18.2%
              size 10 min to 1 h    1 of 1         100%         100%
    Phases    2 good (2 early-big-job), 2 bad
    "
  `);
});

test.each(["run.jsonl", "run.jsonl.gz"])("two runs write the same %s, which replays and verifies", (log) => {
  const { flowshed, path } = workspace();
  const run = flowshed(["run", "every-ending", "--json", "--log", log]);
  flowshed(["run", "every-ending", "--log", `again-${log}`], {
    env: { TZ: "Asia/Tokyo", LANG: "de_DE.UTF-8" },
  });
  expect(readFileSync(path(`again-${log}`)).equals(readFileSync(path(log)))).toBe(true);
  expect(flowshed(["replay", log, "--json"]).stdout).toBe(run.stdout);
  expect(flowshed(["verify", log]).status).toBe(0);
});

test("--jobs and --phases write tables in the input's clock, and a formula stays text", () => {
  const { flowshed, write, read } = workspace();
  write("in.csv", JOBS);
  flowshed(["run", "in.csv", "--jobs", "jobs.csv", "--phases", "phases.csv"]);
  expect(read("jobs.csv")).toBe(
    "id,release,size,weight,machine,outcome,reason,end,flow,start,wait,processors,user\n" +
      "first,0,0.6,1,0,completed,,0.6,0.6,0,0,1,\n" +
      "'=SUM(A1),0.1,0.2,2,1,completed,,0.3,0.2,0.1,0,1,\n",
  );
  expect(read("phases.csv")).toBe(
    "index,start,end,level,estimate,ending\n" +
      "0,0,0,1,20,estimate-lowered\n1,0,0.1,0,1,early-big-job\n2,0.1,0.6,1,20,open\n",
  );
});

test("an output on standard output moves the summary aside", () => {
  const { stdout, stderr } = workspace().flowshed(["run", "dozen", "--jobs", "-"]);
  expect(stdout.trimEnd().split("\n")).toHaveLength(13);
  expect(stderr).toContain("12 arrived");
});

test("flags change the scenario", () => {
  const flags = "--machines 3 --policy b:serve=densest --epsilon 0.05 --norm 2 --set policy.alpha=9 --json";
  expect(
    workspace()
      .flowshed(["run", "dozen", ...flags.split(" ")])
      .json(),
  ).toMatchObject({
    machines: 3,
    norm: 2,
    policy: { name: "b", serve: "densest", epsilon: 0.05, alpha: 9, beta: 40 },
  });
});

test("a scenario finds its trace beside it", () => {
  const { flowshed, write, path } = workspace();
  mkdirSync(path("study"));
  write("study/in.csv", JOBS);
  write("study/s.yaml", "machines: 5\nworkload: {trace: in.csv}\n");
  expect(flowshed(["run", "study/s.yaml", "--json"]).json()).toMatchObject({
    machines: 5,
    jobs: { arrived: 2 },
  });
});

test("too few machines are answered with a count that fits every job", () => {
  const input = "release,size,machines\n0,1,3\n1,1,7\n";
  const { stderr } = workspace().flowshed(["run", "-", "--machines", "2"], { input });
  expect(stderr).toMatch(/line 2: There is no machine 3.*--machines 8 or more/s);
});

test.each([
  [["run", "nothing.yaml"], "nothing.yaml: There is no such file"],
  [["run", "strom"], 'Did you mean "storm"?'],
  [["run", "."], "This is a folder"],
  [["run", "dozen", "--epsilon", "5%"], "It must be a number"],
  [["run", "dozen", "--epsilon", "2"], "policy.epsilon is 2"],
  [["run", "dozen", "--machines", "2", "--load", "0.5"], "both machines and load"],
  [["run", "dozen", "--policy", "gredy"], 'Did you mean "greedy"?'],
  [["run", "dozen", "--log", "no/such/folder.jsonl"], "no such file or folder"],
  [["run", "dozen", "--machnes", "2"], "Did you mean --machines?"],
  [["run", "dozen", "--set", 'workload={"trace":"x.csv"}'], "cannot change workload.trace"],
  [["--queue=redis://:secret@127.0.0.1:1", "worker"], "redis:***@"],
  [["run"], "missing required argument"],
  [["rnu"], "Did you mean run?"],
])("%j exits with 2 and no stack trace", (args, message) => {
  const { status, stdout, stderr } = workspace().flowshed(args);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([2, ""]);
});

test("every command has help with examples", () => {
  const { flowshed } = workspace();
  const names = [...flowshed(["--help"]).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => name);
  expect(names).toHaveLength(16);
  for (const name of names)
    expect(flowshed([name, "--help"]).stdout).toMatch(RegExp(`\nExample.*flowshed ${name}`, "s"));
});
