// Whole processes, timed side by side. Arguments: any of peers, length, width, depth and start-up (default all),
// and a number of rounds (default 3).
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { formatColumns } from "../../src/base/format.ts";
import { makeJobs } from "../support/make-jobs.ts";
import { flowshed, type Measurement, race, scratch, time, timeAndPeak } from "./measure.ts";

const MILLION = 1_000_000;
const POLICIES = ["least-work", "a", "b"];
const words = process.argv.slice(2);
const rounds = Number(words.find((word) => /^\d+$/.test(word)) ?? 3);

function report(title: string, header: string[], rows: string[][]): void {
  console.log(`\n${title}\n${formatColumns([header, ...rows], [1, 2, 3, 4, 5]).join("\n")}`);
}

const seconds = (measurement: Measurement): string => `${measurement.seconds.toFixed(2)} s`;
const ratio = (a: Measurement, b: Measurement): string => (a.seconds / b.seconds).toFixed(2);

function buildSimGridPeer(): string | undefined {
  const program = join(scratch, "simgrid-peer");
  const flags = ["-O2", "-std=c++17", "test/bench/peers/least-work-simgrid.cpp", "-o", program, "-lsimgrid"];
  if (spawnSync("g++", flags).status === 0) return program;
  console.log("SimGrid is left out: it needs g++ and libsimgrid-dev.");
  return undefined;
}

function insistOnAgreement(answers: Record<string, string | undefined>): void {
  if (new Set(Object.values(answers)).size > 1)
    throw new Error(`The answers differ: ${JSON.stringify(answers)}`);
}

function peers(): void {
  const [jobs, log] = [join(scratch, "jobs.csv"), join(scratch, "run.jsonl")];
  writeFileSync(jobs, makeJobs(MILLION, 64, 0.9, 1));
  const simGrid = buildSimGridPeer();
  const others = {
    ...(simGrid && { SimGrid: [simGrid, jobs] }),
    simjs: [process.execPath, "test/bench/peers/least-work-simjs.cjs", jobs],
  };
  const run = (...flags: string[]): string[] => flowshed("run", jobs, "--machines", "64", "--json", ...flags);
  const ours = {
    ...Object.fromEntries(POLICIES.map((policy) => [policy, run("--policy", policy)])),
    "a, with its log": run("--log", log),
    "replay of that log": flowshed("replay", log, "--json"),
  };
  const results: Record<string, Measurement> = race({ ...others, ...ours }, rounds, time);

  const mean = JSON.parse(results["least-work"]!.stdout).flow.mean.toFixed(6);
  const theirs = Object.keys(others).map((name) => [
    name,
    /mean_flow=(\S+)/.exec(results[name]!.stdout)?.[1],
  ]);
  insistOnAgreement({ Flowshed: mean, ...Object.fromEntries(theirs) });
  insistOnAgreement({ run: results.a!.stdout, replay: results["replay of that log"]!.stdout });

  report(
    `A million jobs from CSV on 64 machines. Every least-work gives a mean flow of ${mean}.`,
    ["", "time", ...Object.keys(others).map((name) => `÷ ${name}`)],
    Object.entries(results).map(([name, result]) => [
      name,
      seconds(result),
      ...Object.keys(others).map((peer) => ratio(result, results[peer]!)),
    ]),
  );
}

let scenarios = 0;

/** The command that runs generated jobs like those of the CSV, but for the changes given. */
function generated(
  policy: string,
  { machines = 64, count = MILLION, load = 0.9, eligible = "three" },
): string[] {
  const path = join(scratch, `scenario-${scenarios++}.json`);
  const stage = {
    count,
    arrivals: { process: "poisson", load },
    size: { distribution: "exponential", mean: 1000 },
    machines: eligible === "all" ? "all" : { random: 3 },
  };
  writeFileSync(path, JSON.stringify({ machines, policy, workload: { generate: stage } }));
  return flowshed("run", path, "--json");
}

function length(): void {
  const rows = POLICIES.map((policy) => {
    const commands = { short: generated(policy, {}), long: generated(policy, { count: 10 * MILLION }) };
    const { short, long } = race(commands, rounds, timeAndPeak);
    const perJob = (long.seconds / 10 / short.seconds).toFixed(2);
    return [policy, seconds(short), seconds(long), perJob, `${long.megabytes} MB`];
  });
  report("Generated jobs on 64 machines.", ["", "1 million", "10 million", "ratio per job", "peak"], rows);
}

function contrast(name: string, base: string[], other: string[]): string[] {
  const results = race({ base, other }, rounds, time);
  return [name, seconds(results.base), seconds(results.other), ratio(results.other, results.base)];
}

function width(): void {
  const rows = POLICIES.flatMap((policy) =>
    ["three", "all"].map((eligible) =>
      contrast(
        `${policy}, ${eligible} eligible`,
        generated(policy, { eligible }),
        generated(policy, { eligible, machines: 10_000 }),
      ),
    ),
  );
  report("A million generated jobs.", ["", "64 machines", "10,000", "ratio"], rows);
}

function depth(): void {
  const one = { machines: 1, eligible: "all" };
  const rows = [...POLICIES, "greedy"].map((policy) =>
    contrast(policy, generated(policy, one), generated(policy, { ...one, load: MILLION })),
  );
  report("A million generated jobs on one machine.", ["", "at load 0.9", "all at once", "ratio"], rows);
}

function startUp(): void {
  const commands = { node: [process.execPath, "-e", "0"], run: flowshed("run", "dozen") };
  const { node, run } = race(commands, 10 * rounds + 1, time);
  const row = (name: string, result: Measurement): string[] => [
    name,
    `${(1000 * result.seconds).toFixed(0)} ms`,
    ratio(result, node),
  ];
  report("Start-up.", ["", "time", "ratio"], [row("node -e 0", node), row("flowshed run dozen", run)]);
}

const parts = Object.entries({ peers, length, width, depth, "start-up": startUp });
const chosen = parts.filter(([name]) => words.includes(name));
console.log(
  `Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}; medians of ${rounds} rounds.`,
);
for (const [, part] of chosen.length > 0 ? chosen : parts) part();
