// What the speed benchmark compares. Inputs are made only for the rows that are chosen.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeJobs, makeRequests } from "../support/make-jobs.ts";
import { type Command, flowshed, scratch } from "./measure.ts";

export interface Row {
  readonly name: string;
  readonly title: string;
  /** The command to time, and the one to hold it against. */
  readonly commands: () => [Command, Command];
  /** What the ratio of their wall times is meant to stay within. */
  readonly atMost?: number;
  /** A command that makes the first one's input, and is not timed for this row. */
  readonly after?: () => Command;
  /** Whether both compute the same mean flow. */
  readonly agree?: boolean;
  readonly showsPeak?: boolean;
  /** For commands so short that they need many more rounds. */
  readonly isBrief?: boolean;
}

/** Something that a row needs is not on this machine. */
export class Missing extends Error {}

const MILLION = 1_000_000;

function made(name: string, make: (path: string) => void): string {
  const path = join(scratch, name);
  if (!existsSync(path)) make(path);
  return path;
}

const csv = (): string => made("jobs.csv", (path) => writeFileSync(path, makeJobs(MILLION, 64, 0.9, 1)));
const onCsv = (...flags: string[]): Command => flowshed("run", csv(), "--machines", "64", "--json", ...flags);
const log = join(scratch, "run.jsonl");
const logged = (): Command => onCsv("--log", log);

function simGrid(): Command {
  const program = made("simgrid-peer", (path) => {
    const flags = ["-O2", "-std=c++17", "test/bench/peers/least-work-simgrid.cpp", "-o", path, "-lsimgrid"];
    if (spawnSync("g++", flags).status !== 0) throw new Missing("g++ and libsimgrid-dev");
  });
  return [program, csv()];
}

/** At this load a few requests time out and are retried, and the service stays up. */
const requests = (): string =>
  made("requests.csv", (path) => writeFileSync(path, makeRequests(MILLION, 64, 0.7, 1)));
const onRequests = (...flags: string[]): Command => flowshed("run", requests(), "--json", ...flags);
const service = (): Command =>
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

function simPy(): Command {
  const python = ["python3", "/usr/bin/python3"].find(
    (name) => spawnSync(name, ["-c", "import simpy"]).status === 0,
  );
  if (!python) throw new Missing("Python with SimPy, such as Debian's python3-simpy3");
  return [python, "test/bench/peers/service-simpy.py", requests()];
}

function trace(name: string): string {
  const path = join(process.env.FLOWSHED_TRACES ?? "", name);
  if (!existsSync(path)) throw new Missing(`${name} in the folder that FLOWSHED_TRACES names`);
  return path;
}

const RICC = "RICC-2010-2.swf.gz";
const KTH = "KTH-SP2.swf.gz";
const AT_LOAD = ["--load", "0.9"];
const onTrace = (name: string, policy: string, ...flags: string[]): Command =>
  flowshed("run", trace(name), "--policy", policy, "--json", ...flags);

/** Generated jobs like those of the CSV, but for the changes given. */
function generated(policy: string, { machines = 64, count = MILLION, load = 0.9, overrides = {} }): Command {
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

function againstSimGrid(name: string, title: string, command: () => Command, more: Partial<Row> = {}): Row {
  return { name: `peers-${name}`, title, commands: () => [command(), simGrid()], ...more };
}

function scaled(
  name: string,
  title: string,
  policy: string,
  base: object,
  change: object,
  more: Partial<Row> = {},
): Row {
  return {
    name,
    title,
    commands: () => [generated(policy, { ...base, ...change }), generated(policy, base)],
    ...more,
  };
}

const POLICIES = ["least-work", "a", "b"];
const ANYWHERE = { overrides: { machines: "all" } };
const BATCH = {
  load: 0.8,
  overrides: {
    machines: "all",
    processors: { distribution: "uniform", min: 1, max: 16 },
    requested: { factor: 2 },
  },
};

function fittedSite(name: string): string {
  return made(`${name}.site.yaml`, (path) => {
    const [program, ...words] = flowshed("diagnose", trace(name), "--out", path);
    if (spawnSync(program!, words).status !== 0) throw new Error(`diagnose failed on ${name}.`);
  });
}

/** Jobs come far faster than their user's limit lets them through, and no two request the same time. */
function behindOneLimit(count: number): Command {
  const overrides = { ...BATCH.overrides, user: 1 };
  return [...generated("easy", { count, load: 4, overrides }), "--limit", "user:jobs=2"];
}

export const SECTIONS: Readonly<Record<string, readonly Row[]>> = {
  "Against other simulators": [
    againstSimGrid(
      "simjs",
      "simjs 2.0, `least-work`",
      () => [process.execPath, "test/bench/peers/least-work-simjs.cjs", csv()],
      { agree: true },
    ),
    againstSimGrid("least-work", "`least-work`", () => onCsv("--policy", "least-work"), { agree: true }),
    againstSimGrid("a", "`a`", onCsv, { atMost: 0.7 }),
    againstSimGrid("b", "`b`", () => onCsv("--policy", "b")),
    againstSimGrid("log", "`a`, writing the whole log", logged),
    againstSimGrid("replay", "`replay` of that log", () => flowshed("replay", log, "--json"), {
      after: logged,
    }),
  ],
  Services: [
    {
      name: "service-least-work",
      title: "8 servers of 8 slots with clients, against `least-work` on 64 machines",
      commands: () => [service(), onRequests("--machines", "64", "--policy", "least-work")],
      atMost: 1.5,
    },
    {
      name: "service-simpy",
      title: "The same against SimPy",
      commands: () => [service(), simPy()],
      agree: true,
      atMost: 0.2,
    },
  ],
  "On real traces": [
    {
      name: "traces-greedy",
      title: "`greedy` against `least-work`, on RICC at load 0.9",
      commands: () => [onTrace(RICC, "greedy", ...AT_LOAD), onTrace(RICC, "least-work", ...AT_LOAD)],
      atMost: 2,
    },
    {
      name: "traces-compare",
      title: "`compare` of four policies against `least-work`, on the same",
      commands: () => [
        flowshed(
          "compare",
          trace(RICC),
          ...AT_LOAD,
          "--rejecting",
          "0.05",
          "--policies",
          "least-work,greedy,b,shed-largest",
        ),
        onTrace(RICC, "least-work", ...AT_LOAD),
      ],
      atMost: 10,
    },
    {
      name: "traces-easy",
      title: "`easy` against `least-work`, on RICC",
      commands: () => [onTrace(RICC, "easy"), onTrace(RICC, "least-work")],
      atMost: 1.7,
    },
    {
      name: "traces-conservative",
      title: "`conservative` against `easy`, on RICC",
      commands: () => [onTrace(RICC, "conservative"), onTrace(RICC, "easy")],
      atMost: 20,
    },
    ...Object.entries({ KTH, RICC }).map(
      ([title, file]): Row => ({
        name: `traces-diagnose-${title.toLowerCase()}`,
        title: `\`diagnose\`, with its fit, against \`easy\`, on ${title}`,
        commands: () => [flowshed("diagnose", trace(file)), onTrace(file, "easy")],
        atMost: 15,
        showsPeak: true,
      }),
    ),
    {
      name: "traces-advise",
      title: "`advise` against `easy`, on KTH",
      commands: () => [flowshed("advise", trace(KTH)), onTrace(KTH, "easy")],
      atMost: 15,
    },
  ],
  "Site rules": [
    ...Object.entries({ KTH, RICC }).flatMap(([title, file]): Row[] => [
      {
        name: `site-fitted-${title.toLowerCase()}`,
        title: `The fitted site against plain \`easy\`, on ${title}`,
        commands: () => [flowshed("run", fittedSite(file), "--json"), onTrace(file, "easy")],
        atMost: 2,
        showsPeak: true,
      },
      {
        name: `site-fair-${title.toLowerCase()}`,
        title: `Fair share against plain \`easy\`, on ${title}`,
        commands: () => [onTrace(file, "easy:order=fair-share"), onTrace(file, "easy")],
      },
    ]),
    {
      name: "site-blocked",
      title: "400,000 jobs that pile up behind one limit, against 100,000",
      commands: () => [behindOneLimit(400_000), behindOneLimit(100_000)],
      atMost: 5,
    },
  ],
  "Longer runs": [...POLICIES, "easy"].map((policy) =>
    scaled(
      `length-${policy}`,
      `\`${policy}\``,
      policy,
      policy === "easy" ? BATCH : {},
      { count: 10 * MILLION },
      { showsPeak: true },
    ),
  ),
  "Larger clusters": POLICIES.flatMap((policy) => [
    scaled(`width-${policy}`, `\`${policy}\`, three eligible`, policy, {}, { machines: 10_000 }),
    scaled(`width-all-${policy}`, `\`${policy}\`, all eligible`, policy, ANYWHERE, { machines: 10_000 }),
  ]),
  "Longer queues": [...POLICIES, "greedy"].map((policy) =>
    scaled(
      `depth-${policy}`,
      `\`${policy}\``,
      policy,
      { machines: 1, ...ANYWHERE },
      { load: MILLION },
      policy === "greedy" ? { atMost: 3 } : {},
    ),
  ),
  "Start-up": [
    {
      name: "start-up",
      title: "`run dozen` against `node -e 0`",
      commands: () => [flowshed("run", "dozen"), [process.execPath, "-e", "0"]],
      isBrief: true,
    },
    {
      name: "start-vast",
      title: "The same on a million machines, against its own two",
      commands: () => [flowshed("run", "dozen", "--machines", String(MILLION)), flowshed("run", "dozen")],
    },
  ],
};
