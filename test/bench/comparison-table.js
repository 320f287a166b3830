// Prints the rows of the table in docs/comparison.md: node test/bench/comparison-table.js [input ...]
// With no inputs, it runs every shipped scenario, and the public logs if FLOWSHED_TRACES names their folder.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const SHARE = 0.05;
const POLICIES = [
  "random,round-robin,shortest-queue,power-of-two,least-work,greedy",
  "a,b,b:serve=densest,shed-largest,least-work:cap=4,least-work:timeout=1000",
].join();
const TRACES = {
  NASA: ["NASA-iPSC-1993-3.1-cln.swf.gz", "--machines", "2"],
  LCG: ["LCG.swf.gz", "--load", "0.9"],
  RICC: ["RICC-2010-2.swf.gz", "--load", "0.9"],
};

function cell(ratio, { rejected: { weightShare } }, policy) {
  const figure = ratio < 10 ? ratio.toFixed(2) : Math.round(ratio).toLocaleString("en");
  const rejects = policy >= POLICIES.split(",").indexOf("a");
  const isUnequal = rejects && Math.abs(weightShare / SHARE - 1) > 0.1;
  return isUnequal ? `${figure} (${Number((100 * weightShare).toPrecision(2))}%)` : figure;
}

function row(name) {
  const [input, ...flags] = TRACES[name] ?? [name];
  const path = name in TRACES ? join(process.env.FLOWSHED_TRACES, input) : input;
  const args = ["compare", path, ...flags, "--policies", POLICIES, "--rejecting", `${SHARE}`, "--json"];
  const json = execFileSync(process.execPath, ["dist/cli/main.js", ...args], { encoding: "utf8" });
  const { policies, results } = JSON.parse(json);
  return `| ${name} | ${policies.map(({ ratio }, i) => cell(ratio, results[i], i)).join(" | ")} |`;
}

const scenarios = readdirSync("scenarios").flatMap((file) => /(.*)\.yaml$/.exec(file)?.[1] ?? []);
const everything = [...scenarios, ...(process.env.FLOWSHED_TRACES ? Object.keys(TRACES) : [])];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : everything) console.log(row(name));
