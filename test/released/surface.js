// What scripts can see of a build, as sorted lists of names. The tests and record.js both take it from here.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));

/** Each release by the log format that it brought, with the suffix that its fixtures' names carry. */
export const RELEASES = { 1: { commit: "cc8de3e", suffix: "" }, 2: { commit: "1d94365", suffix: "-2" } };

const fixture = (name) => join(FIXTURES, "logs", name);
const fixture2 = (name) => join(FIXTURES, "logs-2", name);
const sorted = (names) => [...new Set(names)].sort();
const jsonLines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** For each release, the arguments of every sweep that has a fixture, after its input. */
export const SWEEPS = {
  1: {
    "dozen.yaml": ["--policy", "a,b:serve=fifo", "--seeds", "2"],
    "jobs.csv": ["--policy", "b,power-of-two", "--machines", "4,5", "--skip-bad-rows"],
  },
  2: { "batch.csv": ["--policy", "easy:shed=priced,conservative", "--machines", "8,9"] },
};

/** Runs the command in `main`, in `folder`, and gives its standard output. */
export function commandOf(main, folder) {
  return (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], {
      cwd: folder,
      encoding: "utf8",
    });
    // 1 is a check that failed, which is what some of these ask for.
    if (status !== 0 && status !== 1) throw new Error(`flowshed ${args.join(" ")}\n${stderr}`);
    return stdout;
  };
}

/** Every leaf of a JSON value, with its type: `flow.mean: number`, `results[].policy: string`. */
function fieldsOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (value === null || typeof value !== "object")
    return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, path ? `${path}.${key}` : key));
}

/** Every key that a JSON Schema allows, and every value of its enumerations: `policy.name=b`. */
function keysOf(node, root, path = "") {
  const below = (inner, next = path) => (typeof inner === "object" ? keysOf(inner, root, next) : []);
  return [
    ...(node.$ref
      ? below(
          node.$ref
            .split("/")
            .slice(1)
            .reduce((part, key) => part[key], root),
        )
      : []),
    ...(node.enum ?? ("const" in node ? [node.const] : [])).map((value) => `${path}=${value}`),
    ...[node.anyOf, node.oneOf, node.allOf].flatMap((options) => options ?? []).flatMap((one) => below(one)),
    ...below(node.items, `${path}[]`),
    ...Object.entries(node.properties ?? {}).flatMap(([key, inner]) => {
      const next = path ? `${path}.${key}` : key;
      return [next, ...below(inner, next)];
    }),
  ];
}

/** The flags of a help page. Descriptions are indented further, so a flag that one mentions does not count. */
function flagsOf(help) {
  return [...help.matchAll(/^ {2}((?:-[\w-]+(?:, )?)+)/gm)].flatMap(([, flags]) => flags.split(", "));
}

const JSON_OUTPUTS = {
  run: ["b.yaml", "b-densest.yaml", "shed-largest.yaml", "random.yaml", "round-robin.yaml", "swf.yaml"].map(
    (name) => [fixture(name)],
  ),
  compare: [
    [fixture("greedy.yaml"), "--policies", "a,b,greedy", "--lp"],
    [fixture("b-densest.yaml"), "--policies", "b,shed-largest", "--rejecting", "0.1"],
  ],
  inspect: ["b-densest.yaml", "least-work.yaml", "swf.swf"].map((name) => [fixture(name)]),
  replay: [[fixture("b-densest.jsonl")]],
  "replay --at": [[fixture("b-densest.jsonl"), "--at", "5"]],
  "replay --events": ["a", "b", "b-densest", "custom"].map((name) => [fixture(`${name}.jsonl`), "--events"]),
  explain: ["1", "33"].map((id) => [fixture("b.jsonl"), id]),
  verify: [[join(FIXTURES, "edited.jsonl")]],
  diff: [
    [fixture("a.jsonl"), fixture("b.jsonl")],
    [fixture("greedy.jsonl"), join(FIXTURES, "greedy-as-a.jsonl")],
  ],
};

/** What the second release added. The first could not run these. */
const JSON_OUTPUTS_2 = {
  advise: [
    [fixture2("recorded.yaml"), "--policy", "easy", "--target", "wait.p99=5", "--threads", "1"],
    [fixture2("greedy-priced.yaml"), "--target", "flow.mean=3", "--threads", "1"],
    ["campus", "--budget", "0.05", "--threads", "1"],
  ],
  "run batch": ["recorded", "fcfs-largest", "greedy-priced"].map((name) => [fixture2(`${name}.yaml`)]),
  "compare batch": [[fixture2("easy.yaml"), "--policies", "recorded,easy,fcfs:cap=1"]],
  "inspect batch": [[fixture2("easy.yaml")], [join(FIXTURES, "sweeps/batch.csv")]],
  "replay --at batch": ["easy", "conservative"].map((name) => [fixture2(`${name}.jsonl`), "--at", "5"]),
  "replay --events batch": ["easy", "stand-ins"].map((name) => [fixture2(`${name}.jsonl`), "--events"]),
  "explain batch": ["easy", "recorded"].map((name) => [fixture2(`${name}.jsonl`), "j2"]),
  "verify batch": [[fixture2("easy.jsonl")]],
  "diff batch": [[fixture2("easy.jsonl"), fixture2("recorded.jsonl")]],
};

const COMMANDS =
  "run view compare inspect scenarios replay explain verify diff shrink export sweep worker chart";

const headerOf = (csv) => csv.split(/\r?\n/)[0].split(",");

async function jsonFields(flowshed, command, calls) {
  const fields = [];
  for (const args of calls) {
    const text = await flowshed(command, ...args, "--json");
    if (!args.includes("--events")) fields.push(...fieldsOf(JSON.parse(text)));
    else fields.push(...jsonLines(text).flatMap((event) => fieldsOf(event, `(${event.type})`)));
  }
  return fields;
}

/** One file of a sweep, which is run the first time that any is asked for. */
async function swept(flowshed, folder, file) {
  const out = join(folder, "swept");
  const args = [join(FIXTURES, "sweeps/dozen.yaml"), ...SWEEPS[1]["dozen.yaml"], "--threads", "1"];
  if (!existsSync(out)) await flowshed("sweep", ...args, "--out", out);
  return readFileSync(join(out, file), "utf8");
}

const flagLists = (commands) =>
  Object.fromEntries(
    commands.map((name) => [`${name} flags`, async (flowshed) => flagsOf(await flowshed(name, "--help"))]),
  );

const jsonLists = (outputs) =>
  Object.fromEntries(
    Object.entries(outputs).map(([name, calls]) => [
      `${name} --json`,
      (flowshed) => jsonFields(flowshed, name.split(" ")[0], calls),
    ]),
  );

const LISTS_1 = {
  "flowshed flags": async (flowshed) => flagsOf(await flowshed("--help")),
  ...flagLists(COMMANDS.split(" ")),
  "shipped scenarios": async (flowshed) =>
    (await flowshed("scenarios")).match(/^ *[a-z][a-z-]*(?= {2})/gm).map((name) => name.trim()),
  "scenario keys": async (flowshed) => {
    const schema = JSON.parse(await flowshed("scenarios", "--schema"));
    return keysOf(schema, schema);
  },
  ...jsonLists(JSON_OUTPUTS),
  "chart --to json": async (flowshed) => fieldsOf(JSON.parse(await flowshed("chart", "--to", "json"))),
  "sweep results": async (flowshed, folder) =>
    jsonLines(await swept(flowshed, folder, "results.jsonl")).flatMap((line) => fieldsOf(line)),
  "sweep runs.csv": async (flowshed, folder) => headerOf(await swept(flowshed, folder, "runs.csv")),
  "sweep means.csv": async (flowshed, folder) => headerOf(await swept(flowshed, folder, "means.csv")),
  "compare --csv": async (flowshed) =>
    headerOf(await flowshed("compare", fixture("greedy.yaml"), "--csv", "-")),
};

/**
 * For each release, lists that may gain names anywhere. Each is measured by a function of the command and a
 * scratch folder.
 */
export const LISTS = {
  1: LISTS_1,
  2: { ...LISTS_1, ...flagLists(["advise"]), ...jsonLists(JSON_OUTPUTS_2) },
};

export const measure = async (name, flowshed, folder) => sorted(await LISTS[2][name](flowshed, folder));

/** The columns of the table that a flag of `run` writes. These may only grow at the end. */
export const columnsOf = async (flag, flowshed) =>
  headerOf(await flowshed("run", fixture("b.yaml"), flag, "-"));
