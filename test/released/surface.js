// What scripts can see of a build, as sorted lists of names. The tests and record.js both take it from here.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));

/** By the version of their format. */
export const LOG_FOLDERS = { 1: "logs", 2: "logs-2" };

const fixture = (name) => join(FIXTURES, "logs", name);
const sorted = (names) => [...new Set(names)].sort();
const jsonLines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** The arguments of every sweep that has a fixture, after its input. */
export const SWEEPS = {
  "dozen.yaml": ["--policy", "a,b:serve=fifo", "--seeds", "2"],
  "jobs.csv": ["--policy", "b,power-of-two", "--machines", "4,5", "--skip-bad-rows"],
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
  const args = [join(FIXTURES, "sweeps/dozen.yaml"), ...SWEEPS["dozen.yaml"], "--threads", "1", "--out", out];
  if (!existsSync(out)) await flowshed("sweep", ...args);
  return readFileSync(join(out, file), "utf8");
}

/** Lists that may gain names anywhere. Each is measured by a function of the command and a scratch folder. */
export const LISTS = {
  "flowshed flags": async (flowshed) => flagsOf(await flowshed("--help")),
  ...Object.fromEntries(
    COMMANDS.split(" ").map((name) => [
      `${name} flags`,
      async (flowshed) => flagsOf(await flowshed(name, "--help")),
    ]),
  ),
  "shipped scenarios": async (flowshed) =>
    (await flowshed("scenarios")).match(/^ *[a-z][a-z-]*(?= {2})/gm).map((name) => name.trim()),
  "scenario keys": async (flowshed) => {
    const schema = JSON.parse(await flowshed("scenarios", "--schema"));
    return keysOf(schema, schema);
  },
  ...Object.fromEntries(
    Object.entries(JSON_OUTPUTS).map(([name, calls]) => [
      `${name} --json`,
      (flowshed) => jsonFields(flowshed, name.split(" ")[0], calls),
    ]),
  ),
  "chart --to json": async (flowshed) => fieldsOf(JSON.parse(await flowshed("chart", "--to", "json"))),
  "sweep results": async (flowshed, folder) =>
    jsonLines(await swept(flowshed, folder, "results.jsonl")).flatMap((line) => fieldsOf(line)),
  "sweep runs.csv": async (flowshed, folder) => headerOf(await swept(flowshed, folder, "runs.csv")),
  "sweep means.csv": async (flowshed, folder) => headerOf(await swept(flowshed, folder, "means.csv")),
  "compare --csv": async (flowshed) =>
    headerOf(await flowshed("compare", fixture("greedy.yaml"), "--csv", "-")),
};

export const measure = async (name, flowshed, folder) => sorted(await LISTS[name](flowshed, folder));

/** The columns of the table that a flag of `run` writes. These may only grow at the end. */
export const columnsOf = async (flag, flowshed) =>
  headerOf(await flowshed("run", fixture("b.yaml"), flag, "-"));
