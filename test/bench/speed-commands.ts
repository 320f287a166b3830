// The commands that the speed benchmark times. Inputs are made only for the rows that are chosen.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { makeJobs, makeRequests } from "../support/make-jobs.ts";
import { type Command, flowshed, scratch, time } from "./measure.ts";

/** Something that a row needs is not on this machine. */
export class Missing extends Error {}

export const MILLION = 1_000_000;

function made(name: string, make: (path: string) => void): string {
  const path = join(scratch, name);
  if (!existsSync(path)) make(path);
  return path;
}

export const csv = (): string =>
  made("jobs.csv", (path) => writeFileSync(path, makeJobs(MILLION, 64, 0.9, 1)));
export const onCsv = (...flags: string[]): Command =>
  flowshed("run", csv(), "--machines", "64", "--json", ...flags);
export const log = join(scratch, "run.jsonl");
export const logged = (): Command => onCsv("--log", log);

export function simGrid(): Command {
  const program = made("simgrid-peer", (path) => {
    const flags = ["-O2", "-std=c++17", "test/bench/peers/least-work-simgrid.cpp", "-o", path, "-lsimgrid"];
    if (spawnSync("g++", flags).status !== 0) throw new Missing("g++ and libsimgrid-dev");
  });
  return [program, csv()];
}

/** At this load a few requests time out and are retried, and the service stays up. */
const requests = (): string =>
  made("requests.csv", (path) => writeFileSync(path, makeRequests(MILLION, 64, 0.7, 1)));
export const onRequests = (...flags: string[]): Command => flowshed("run", requests(), "--json", ...flags);
export const service = (): Command =>
  onRequests(
    "--machines",
    "8",
    "--slots",
    "8",
    "--policy",
    "round-robin",
    "--clients",
    "timeout=8000:retries=2:backoff=500",
  );

export function simPy(): Command {
  const python = ["python3", "/usr/bin/python3"].find(
    (name) => spawnSync(name, ["-c", "import simpy"]).status === 0,
  );
  if (!python) throw new Missing("Python with SimPy, such as Debian's python3-simpy3");
  return [python, "test/bench/peers/service-simpy.py", requests()];
}

export function trace(name: string): string {
  const path = join(process.env.FLOWSHED_TRACES ?? "", name);
  if (!existsSync(path)) throw new Missing(`${name} in the folder that FLOWSHED_TRACES names`);
  return path;
}

export const RICC = "RICC-2010-2.swf.gz";
export const KTH = "KTH-SP2.swf.gz";
export const AT_LOAD = ["--load", "0.9"];
export const onTrace = (name: string, policy: string, ...flags: string[]): Command =>
  flowshed("run", trace(name), "--policy", policy, "--json", ...flags);

/** Generated jobs like those of the CSV, but for the changes given. */
export function generated(
  policy: string,
  { machines = 64, count = MILLION, load = 0.9, overrides = {} },
): Command {
  const generate = {
    count,
    arrivals: { process: "poisson", load },
    size: { distribution: "exponential", mean: 1000 },
    machines: { random: 3 },
    ...overrides,
  };
  const scenario = made(`${policy} ${machines} ${count} ${load} ${Object.keys(overrides)}.json`, (path) =>
    writeFileSync(path, JSON.stringify({ machines, policy, workload: { generate } })),
  );
  return flowshed("run", scenario, "--json");
}

export const BATCH = {
  load: 0.8,
  overrides: {
    machines: "all",
    processors: { distribution: "uniform", min: 1, max: 16 },
    requested: { factor: 2 },
  },
};

export function fittedSite(name: string): string {
  return made(`${name}.site.yaml`, (path) => {
    const [program, ...words] = flowshed("diagnose", trace(name), "--out", path);
    if (spawnSync(program!, words).status !== 0) throw new Error(`diagnose failed on ${name}.`);
  });
}

/** Jobs come far faster than their user's limit lets them through, and no two request the same time. */
export function behindOneLimit(count: number): Command {
  const overrides = { ...BATCH.overrides, user: 1 };
  return [...generated("easy", { count, load: 4, overrides }), "--limit", "user:jobs=2"];
}

/** Batch jobs that come twice as fast as the cluster can run them. */
export function overloaded(policy: string, count: number): Command {
  const overrides = {
    machines: "all",
    processors: { distribution: "choice", values: [1, 2, 4, 8, 16, 32] },
    requested: { factor: { distribution: "uniform", min: 1, max: 4 } },
  };
  return generated(policy, { machines: 128, count, load: 2, overrides });
}

/** A log of about ten million events. */
export function longLog(): string {
  const run = flowshed("run", "steady", "--set", "workload.generate.count=2100000");
  return made("long.jsonl", (path) => time([...run, "--log", path]));
}

/** The log of a long queue in which the shortest go first, and the job that waited longest there. */
export function shortestFirstLog(): { path: string; job: string } {
  const jobs = join(scratch, "shortest.csv");
  const run = [...overloaded("fcfs", 100_000), "--policy", "fcfs:order=shortest", "--jobs", jobs];
  const path = made("shortest.jsonl", (file) => time([...run, "--log", file]));
  const table = readFileSync(jobs, "utf8").trim();
  const { data } = Papa.parse<{ id: string; wait: string }>(table, { header: true });
  return { path, job: data.reduce((most, row) => (Number(row.wait) > Number(most.wait) ? row : most)).id };
}

/** The same command, run by another build. */
export function inBaseline([node, main, ...words]: Command): Command {
  const folder = process.env.FLOWSHED_BASELINE;
  if (!folder) throw new Missing("a built checkout in the folder that FLOWSHED_BASELINE names");
  return [node!, join(folder, main!), ...words];
}
