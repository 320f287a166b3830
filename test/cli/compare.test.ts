import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/command.ts";
import { rowsOf, story } from "../support/runs.ts";

test("the docs show the output as it is printed, and their results are current", () => {
  const docs = readFileSync("docs/comparison.md", "utf8");
  const { stdout } = workspace().flowshed(["compare", "heavy-tails", "--policies", "greedy,b"]);
  expect(docs).toContain(`greedy,b\n${stdout}\`\`\``);
  for (const table of ["keeping", "rejecting"]) {
    const row = execFileSync(process.execPath, ["test/bench/comparison-table.js", table, "dozen"], {
      encoding: "utf8",
    });
    expect(docs.replace(/ +/g, " ")).toContain(`\n${row}`);
  }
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
  [["--policies", "a,,b"], "commas between"],
  [["--policies", "./absent.mjs"], "no such file"],
  [["--policies", "./illegal.mjs"], "illegal move"],
  [["--rejecting-work", "5"], "write 0.05"],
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

test("the default policies on a batch trace come with the command that models it", () => {
  const { flowshed, write } = workspace();
  write("jobs.csv", "release,size,processors\n0,4,2\n1,4,2\n");
  const [first] = flowshed(["compare", "jobs.csv", "--machines", "2"]).stderr.split("\n");
  const args = first.replace(/^The default policies do not model a batch trace\. These do: flowshed /, "");
  expect(args).toBe("compare jobs.csv --machines 2 --policies fcfs,easy,conservative");
  expect(flowshed(args.split(" "))).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining("default"),
  });
});
