// What the speed benchmark compares.
import { type Command, flowshed } from "./measure.ts";
import {
  AT_LOAD,
  BATCH,
  behindOneLimit,
  csv,
  fittedSite,
  generated,
  inBaseline,
  KTH,
  log,
  logged,
  longLog,
  MILLION,
  onCsv,
  onRequests,
  onTrace,
  overloaded,
  RICC,
  service,
  shortestFirstLog,
  simGrid,
  simPy,
  trace,
} from "./speed-commands.ts";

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

function againstBaseline(name: string, title: string, command: () => Command, more: Partial<Row> = {}): Row {
  return { name: `baseline-${name}`, title, commands: () => [command(), inBaseline(command())], ...more };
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
      name: "traces-advise-kth",
      title: "`advise` against `easy`, on KTH",
      commands: () => [flowshed("advise", trace(KTH)), onTrace(KTH, "easy")],
      atMost: 15,
    },
    {
      name: "traces-advise-ricc",
      title: "`advise` against `easy`, on RICC",
      commands: () => [flowshed("advise", trace(RICC)), onTrace(RICC, "easy")],
      atMost: 30,
      showsPeak: true,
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
  "An overloaded cluster": [
    {
      name: "overloaded-conservative",
      title: "`conservative`, 8,000 jobs against 4,000",
      commands: () => [overloaded("conservative", 8000), overloaded("conservative", 4000)],
      atMost: 4,
    },
    {
      name: "overloaded-explain",
      title: "`explain` under `fcfs:order=shortest`, against `replay` of that log",
      commands: () => {
        const { path, job } = shortestFirstLog();
        return [flowshed("explain", path, job), flowshed("replay", path)];
      },
      atMost: 2,
    },
  ],
  "Ten million events": [
    {
      name: "logs-verify",
      title: "`verify` against `replay`",
      commands: () => [flowshed("verify", longLog()), flowshed("replay", longLog())],
      atMost: 4,
    },
    {
      name: "logs-diff",
      title: "`diff` of the log with itself, against `replay`",
      commands: () => [flowshed("diff", longLog(), longLog()), flowshed("replay", longLog())],
      atMost: 4,
    },
  ],
  "Against another build": [
    againstBaseline("least-work", "`least-work`, on the CSV", () => onCsv("--policy", "least-work")),
    againstBaseline("a", "`a`, on the CSV", onCsv),
    againstBaseline("log", "`a`, writing the whole log", logged, { atMost: 1.1 }),
    againstBaseline("width-b", "`b` on 10,000 machines", () => generated("b", { machines: 10_000 }), {
      atMost: 1.1,
    }),
    againstBaseline("swf", "`least-work`, on RICC", () => onTrace(RICC, "least-work")),
    againstBaseline("easy", "`easy`, on RICC", () => onTrace(RICC, "easy")),
  ],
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
