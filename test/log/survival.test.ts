import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { replay, summarise, verify } from "../../src/index.ts";
import { COMMAND, MAIN, workspace } from "../support/command.ts";

const ENDLESS = ["run", "steady", "--set", "workload.generate.count=100000000"];

/** Starts the command, and sends it a signal once a file has grown. */
async function stopped({ folder, path }, args, growing, signal) {
  const child = spawn(process.execPath, [...COMMAND, ...args], { cwd: folder });
  onTestFinished(() => child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const closed = once(child, "close");
  while (child.exitCode === null && !(statSync(path(growing), { throwIfNoEntry: false })?.size > 200_000))
    await setTimeout(5);
  child.kill(signal);
  return { status: (await closed)[0], stderr };
}

/** A limit on the size of files makes a write fail part-way, as a full disk does. */
function withRoomFor(blocks, { folder }, args) {
  const script = `ulimit -f ${blocks}; exec "$@"`;
  return spawnSync("sh", ["-c", script, "sh", process.execPath, ...COMMAND, ...args], {
    cwd: folder,
    encoding: "utf8",
  });
}

/** The command's exit status is the last line of standard error. */
function intoHead(line, cwd) {
  const script = `{ "$0" "$1" ${line}; echo $? >&2; } | head -n 1`;
  return spawnSync("sh", ["-c", script, process.execPath, MAIN], { cwd, encoding: "utf8" });
}

async function expectWholeEvents(log) {
  const notices = [];
  const summary = await summarise(replay(log, { onNotice: (notice) => notices.push(notice) }));
  expect(summary.events).toBeGreaterThan(500);
  expect([summary.complete, notices]).toEqual([false, [expect.stringContaining("is incomplete")]]);
  expect(await verify(log)).toMatchObject({
    integrity: { status: "failed", line: summary.events + 2 },
    invariants: { status: "passed" },
    simulation: { status: "passed" },
  });
}

test.for(["run.jsonl", "run.jsonl.gz"])(
  "a killed run leaves %s to replay, and the older file",
  async (log) => {
    const space = workspace();
    space.write(log, "older");
    await stopped(space, [...ENDLESS, "--log", log], log, "SIGKILL");
    await expectWholeEvents(space.path(log));
    expect(space.read(`${log}.previous`)).toBe("older");
  },
);

test.for([
  ["SIGINT", 130, "run.jsonl.gz"],
  ["SIGTERM", 143, "run.jsonl"],
])("%s ends the log on a whole line, and leaves no half table", async ([signal, code, log]) => {
  const space = workspace();
  space.write("jobs.csv", "older");
  const { status, stderr } = await stopped(
    space,
    [...ENDLESS, "--log", log, "--jobs", "jobs.csv"],
    log,
    signal,
  );
  expect([status, stderr]).toEqual([code, expect.stringContaining(`${log} is incomplete`)]);
  await expectWholeEvents(space.path(log));
  const bytes = readFileSync(space.path(log));
  expect(String(log.endsWith(".gz") ? gunzipSync(bytes) : bytes).slice(-2)).toBe("}\n");
  expect([readdirSync(space.folder), space.read("jobs.csv")]).toEqual([["jobs.csv", log], "older"]);
});

test.for(["run.jsonl", "run.jsonl.gz"])("running out of room leaves %s to replay", async (log) => {
  const space = workspace();
  const { status, stderr } = withRoomFor(301, space, [...ENDLESS, "--log", log]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/is incomplete.*largest size allowed/s)]);
  await expectWholeEvents(space.path(log));
});

test("with no room at all, the older log stays", () => {
  const space = workspace();
  space.write("run.jsonl", "older");
  expect(withRoomFor(0, space, ["run", "dozen", "--log", "run.jsonl"]).status).toBe(2);
  expect([readdirSync(space.folder), space.read("run.jsonl")]).toEqual([["run.jsonl"], "older"]);
});

test.runIf(existsSync("/dev/full"))(
  "a full disk under another output is named, and the log is kept",
  async () => {
    const { flowshed, path, write } = workspace();
    write("run.jsonl", "older");
    const { status, stderr } = flowshed([...ENDLESS, "--log", "run.jsonl", "--jobs", "/dev/full"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("/dev/full: The disk is full.")]);
    await expectWholeEvents(path("run.jsonl"));
  },
);

test.for([
  ["a bad flag", ["dozen", "--epsilon", "7"]],
  ["an output that cannot be opened", ["dozen", "--jobs", "missing/jobs.csv"]],
  ["an illegal move", ["dozen", "--policy", "./bad.mjs"]],
])("%s leaves the older files as they were", ([, args]) => {
  const { flowshed, folder, read, write } = workspace();
  write("bad.mjs", 'export default { name: "bad", dispatch: () => 99 };');
  for (const name of ["run.jsonl", "phases.csv"]) write(name, "older");
  expect(flowshed(["run", ...args, "--log", "run.jsonl", "--phases", "phases.csv"]).status).toBe(2);
  expect(readdirSync(folder)).toEqual(["bad.mjs", "phases.csv", "run.jsonl"]);
  expect([read("run.jsonl"), read("phases.csv")]).toEqual(["older", "older"]);
});

test("a run that succeeds replaces the older log through a link, and leaves nothing else", async () => {
  const { flowshed, folder, path, write } = workspace();
  write("target.jsonl", "older");
  symlinkSync("target.jsonl", path("link.jsonl"));
  flowshed(["run", "dozen", "--log", "link.jsonl"]);
  expect(readdirSync(folder)).toEqual(["link.jsonl", "target.jsonl"]);
  expect((await verify(path("target.jsonl"))).ok).toBe(true);
});

test("no output may overwrite an input, by any name, or another output", () => {
  const { flowshed, path, read } = workspace();
  flowshed(["run", "dozen", "--log", "run.jsonl"]);
  const log = read("run.jsonl");
  symlinkSync("run.jsonl", path("soft"));
  linkSync(path("run.jsonl"), path("hard"));
  for (const line of [
    "run run.jsonl --log ./run.jsonl",
    "run run.jsonl --jobs soft",
    "export run.jsonl --to batsim -o hard",
    "shrink soft --reason too-big -o run.jsonl",
  ]) {
    expect(flowshed(line.split(" "))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is an input"),
    });
  }
  expect(flowshed(["run", "dozen", "--log", "x", "--jobs", "./x"]).stderr).toMatch("Two outputs");
  expect(read("run.jsonl")).toBe(log);
});

test("Ctrl-C during an export leaves no half file", async () => {
  const space = workspace();
  space.flowshed(["run", "steady", "--set", "workload.generate.count=40000", "--log", "run.jsonl"]);
  const args = ["export", "run.jsonl", "--to", "perfetto", "-o", "trace.json"];
  expect((await stopped(space, args, "trace.json.partial", "SIGINT")).status).toBe(130);
  expect(readdirSync(space.folder)).toEqual(["run.jsonl"]);
});

test.for([
  "replay run.jsonl --events",
  "replay run.jsonl --step < commands",
  "export run.jsonl --to perfetto",
  `${ENDLESS.join(" ")} --log -`,
])("%s ends quietly when piped into head", (line) => {
  const { flowshed, folder, write } = workspace();
  flowshed(["run", "storm", "--log", "run.jsonl"]);
  write("commands", "next\n".repeat(5000));
  const { stdout, stderr } = intoHead(line, folder);
  expect([stdout.split("\n").length, stderr]).toEqual([2, "0\n"]);
  expect(readdirSync(folder)).toEqual(["commands", "run.jsonl"]);
});

test("a run finishes its files though nobody reads its standard output", async () => {
  const { folder, path } = workspace();
  const { stderr } = intoHead("run campus --policy easy --jobs - --log run.jsonl", folder);
  expect(stderr).toMatch(/\n0\n$/);
  expect((await summarise(replay(path("run.jsonl")))).complete).toBe(true);
});
