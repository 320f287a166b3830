// Prints the rows of a table in docs/comparison.md: node test/bench/comparison-table.js TABLE [input ...]
// TABLE is keeping, rejecting or shedders. The public logs are among the inputs if FLOWSHED_TRACES names their folder.
import { join } from "node:path";
import { compare, load } from "../../dist/lib/index.js";

const SCENARIOS = "dozen heavy-tails hot-machines imperfect lure overload priorities steady storm".split(" ");
const TRACES = {
  NASA: ["NASA-iPSC-1993-3.1-cln.swf.gz", { machines: 2 }],
  HPC2N: ["HPC2N-excerpt.swf", { load: 0.9 }],
  KTH: ["KTH-SP2.swf.gz", { load: 0.9 }],
  LCG: ["LCG.swf.gz", { load: 0.9 }],
  RICC: ["RICC-2010-2.swf.gz", { load: 0.9 }],
};
const KEEPING = ["random", "round-robin", "shortest-queue", "power-of-two", "least-work", "greedy"];
const REJECTING = ["a", "b", "b:serve=densest", "shed-largest", "greedy:shed=priced", "greedy:timeout=1000"];

const figure = (ratio) => (ratio < 10 ? ratio.toFixed(2) : Math.round(ratio).toLocaleString("en"));
const percent = (share) => `${Number((100 * share).toPrecision(2))}%`;

const TABLES = {
  async *keeping(input, settings) {
    const { policies } = await compare(input, KEEPING, { settings });
    yield policies.map(({ ratio }) => figure(ratio));
  },

  async *rejecting(input, settings) {
    const cells = [];
    for (const policy of REJECTING) {
      const { common, results } = await compare(input, ["greedy", policy], { settings, rejecting: 0.05 });
      const [greedy, own] = common.results.map(({ flow }) => flow.weightedMean);
      const { weightShare, workShare } = results[1].rejected;
      cells.push(
        `${figure(own / greedy)} (${percent(workShare)})${Math.abs(weightShare / 0.05 - 1) > 0.1 ? "†" : ""}`,
      );
    }
    yield cells;
  },

  async *shedders(input, settings) {
    const isQueued = input.trace?.footprint().recordedJobs > 0;
    for (const policy of ["least-work", "greedy", ...(isQueued ? ["easy"] : [])]) {
      const policies = [policy, ...["priced", "largest"].map((shed) => `${policy}:shed=${shed}:budget=0.05`)];
      const options = { settings: policy === "easy" ? {} : settings, rejectingWork: 0.1 };
      const { common, results } = await compare(input, policies, options);
      const waits = common.results.map(({ wait }) => wait.mean);
      const cells = [1, 2].flatMap((i) => {
        const { countShare, workShare } = results[i].rejected;
        return [figure(waits[i] / waits[0]), percent(countShare), percent(workShare)];
      });
      yield [`\`${policy}\``, ...cells];
    }
  },
};

const [table, ...named] = process.argv.slice(2);
const folder = process.env.FLOWSHED_TRACES;
const usual =
  table === "shedders" ? Object.keys(TRACES) : [...SCENARIOS, ...(folder ? ["NASA", "LCG", "RICC"] : [])];
for (const name of named.length > 0 ? named : usual) {
  const [file, settings] = TRACES[name] ?? [];
  const input = await load(file ? join(folder, file) : name);
  for await (const cells of TABLES[table](input, settings))
    console.log(`| ${[name, ...cells].join(" | ")} |`);
}
