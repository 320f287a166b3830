import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ONE_MACHINE_POLICIES } from "../../machines/policies.ts";
import { workspace } from "../support/command.ts";
import { rowsOf, story } from "../support/runs.ts";

const SHORT = ["steady", "--set", "workload.generate.count=2000"];
const labelsOf = ({ policies }) => policies.map(({ label }) => label);

test("the docs show the table as it is printed, and their results are current", () => {
  const docs = readFileSync("docs/comparison.md", "utf8");
  const { stdout } = workspace().flowshed(["compare", "lure", "--policies", "least-work,greedy,b"]);
  expect(docs).toContain(`greedy,b\n${stdout}\`\`\``);
  const inputs = ["dozen", "every-ending", "storm"];
  const rows = execFileSync(process.execPath, ["test/bench/comparison-table.js", ...inputs], {
    encoding: "utf8",
  });
  for (const row of rows.trimEnd().split("\n")) expect(docs.replace(/ +/g, " ")).toContain(row);
});

test("every built-in policy runs by default, and each result is what run prints for its label", () => {
  const { flowshed } = workspace();
  const comparison = flowshed(["compare", ...SHORT, "--norm", "2", "--json"]).json();
  expect(comparison.results.map(({ policy }) => policy.name)).toEqual(ONE_MACHINE_POLICIES);
  for (const i of [1, 2, 8]) {
    const { label, ratio } = comparison.policies[i];
    const summary = flowshed(["run", ...SHORT, "--norm", "2", "--policy", label, "--json"]).json();
    expect(comparison.results[i]).toEqual(summary);
    expect(ratio).toBeCloseTo(summary.flow.norm / comparison.lowerBound, 9);
  }
});

test("a flag reaches the policies that can use it, and a policy's own key wins", () => {
  const policies = ["--policies", "a,b:budget=0.5", "--policies", "shed-largest,greedy"];
  const result = workspace().flowshed([
    "compare",
    "lure",
    ...policies,
    "--epsilon",
    "0.05",
    "--set",
    "policy.cap=4",
    "--json",
  ]);
  expect(labelsOf(result.json())).toEqual([
    "a:epsilon=0.05",
    "b:budget=0.5",
    "shed-largest:cap=4:epsilon=0.05",
    "greedy:cap=4",
  ]);
  expect(result.stderr).toBe("");
});

test("--rejecting tunes each policy's own dial, and says which fell short", () => {
  const policies = "b,shed-largest,least-work:timeout=1,greedy,least-work:cap=50";
  const comparison = workspace()
    .flowshed(["compare", ...SHORT, "--policies", policies, "--rejecting", "0.08", "--json"])
    .json();
  const shares = comparison.results.map(({ rejected }) => rejected.weightShare);
  for (const share of shares.slice(0, 3)) expect(Math.abs(share / 0.08 - 1)).toBeLessThan(0.1);
  expect(shares[3]).toBe(0);
  expect(labelsOf(comparison).join()).toMatch(
    /^b:epsilon=[\d.]+,shed-largest:budget=[\d.]+,least-work:timeout=\d+,greedy,/,
  );
  // No whole cap gives that share.
  expect(comparison.notes.filter((note) => note.includes("no closer"))).toEqual([
    expect.stringContaining("least-work:cap="),
  ]);
});

test("--rejecting says so when a policy with a dial rejects nothing at all", () => {
  const { flowshed, write } = workspace();
  write("one.json", JSON.stringify(story("a", [[0, 1]])));
  expect(
    flowshed(["compare", "one.json", "--policies", "shed-largest", "--rejecting", "0.05"]).stdout,
  ).toContain("no closer");
});

test("--lp raises the bound, and names itself", () => {
  const { flowshed } = workspace();
  const { lowerBound, bounds, results } = flowshed([
    "compare",
    "dozen",
    "--policies",
    "greedy",
    "--lp",
    "--json",
  ]).json();
  expect(lowerBound).toBe(bounds.linearProgram);
  expect(lowerBound).toBeGreaterThan(bounds.groups);
  expect(lowerBound).toBeLessThanOrEqual(results[0].flow.norm);
});

test("the CSV holds the JSON's figures, and a name stays text in every output", () => {
  const { flowshed, write, read } = workspace();
  const name = "=<img src=x>\u001b.mjs";
  write(name, 'export default { name: "mine", dispatch: (_, [first]) => first };');
  const args = ["compare", "dozen", "--policies", `a,${name}`];
  const { results, policies } = flowshed([...args, "--json", "--html", "report.html"]).json();
  const { stdout, stderr } = flowshed([...args, "--csv", "-"]);
  expect(rowsOf(stdout)).toMatchObject([
    { "flow.mean": `${results[0].flow.mean}`, "rejected.workShare": `${results[0].rejected.workShare}` },
    { policy: "'=<img src=x>\\u001b.mjs", ratio: `${policies[1].ratio}` },
  ]);
  expect(stderr).toContain("=<img src=x>\\u001b.mjs");
  expect(read("report.html")).toContain("&#60;img src=x&#62;");
  expect(read("report.html")).not.toMatch(/<img|<script|https?:/);
});

test.each([
  ["no jobs", []],
  ["every job rejected", [[0, 5, 0]]],
])("%s gives a table and a report without NaN", (_, jobs) => {
  const { flowshed, write, read } = workspace();
  write("odd.json", JSON.stringify(story("a", jobs)));
  const { status, stdout } = flowshed([
    "compare",
    "odd.json",
    "--policies",
    "shed-largest",
    "--html",
    "report.html",
  ]);
  expect(status).toBe(0);
  expect(stdout + read("report.html")).not.toMatch(/NaN|Infinity|undefined/);
});

test.each([
  [["--policies", "a,gredy"], 'Did you mean "greedy"?'],
  [["--policies", "a,,b"], "commas between"],
  [["--policies", "least-work:cup=3"], 'Did you mean "cap"?'],
  [["--policies", "./absent.mjs"], "no such file"],
  [["--policies", "./illegal.mjs"], "illegal move"],
  [["--set", "policy=b"], "list of policies"],
  [["--rejecting", "5"], "write 0.05"],
  [["--html", "jobs.json"], "This is an input"],
  [["--html", "absent/report.html"], "absent/report.html"],
  [["--html", "."], "folder"],
])("%j is refused, and leaves older files alone", (args, message) => {
  const { flowshed, write, read, folder } = workspace();
  write("jobs.json", JSON.stringify(story("a", [[0, 1]])));
  write("illegal.mjs", 'export default { name: "mine", dispatch: () => 9 };');
  write("old.csv", "old");
  const result = flowshed(["compare", "jobs.json", "--csv", "old.csv", ...args]);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(read("old.csv")).toBe("old");
  expect(readdirSync(folder)).toHaveLength(3);
});
