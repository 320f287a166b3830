import { execFileSync, spawn, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { EXAMPLES } from "../api/declarations.ts";

const scratch = mkdtempSync(join(tmpdir(), "flowshed-package-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** npm tells its scripts where this project is, and a user's shell would not know. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^NODE_PATH$/.test(name),
  ),
);
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

const exec = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function tarball() {
  const name = exec(".", "npm", "pack", "--silent", "--pack-destination", scratch).trim().split("\n").at(-1);
  return join(scratch, name);
}

/** A repository of the working tree, so that uncommitted changes are checked too. */
function gitUrl() {
  const repository = mkdtempSync(join(scratch, "repository-"));
  cpSync(".", repository, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", ".git"].includes(basename(path)),
  });
  const git = (...args) =>
    exec(repository, "git", "-c", "user.name=test", "-c", "user.email=test@invalid", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "--message", "Flowshed");
  return `git+${pathToFileURL(repository)}`;
}

const PROGRAM = `
import { type RunEvent, type Summary, simulate, summarise } from "flowshed";

const summary: Summary = await summarise(simulate("dozen"));
console.log(summary.jobs.arrived);

// @ts-expect-error Without real types this would pass.
export const unknown: RunEvent["type"] = "job.vanished";
// @ts-expect-error The same for scenarios.
export const misspelt = () => simulate({ machines: "two", workload: { jobs: [] } });
`;

describe.for([
  ["tarball", tarball],
  ["git-url", gitUrl],
])("installed from a %s", ([name, source]) => {
  const folder = join(scratch, name);
  const command = join(folder, "node_modules/.bin/flowshed");
  const flowshed = (line) => exec(folder, command, ...line.split(" "));
  const read = (path) => readFileSync(resolve(folder, path), "utf8");

  beforeAll(() => {
    mkdirSync(folder);
    exec(folder, "npm", "install", "--prefix", ".", "--no-audit", "--no-fund", source());
  });

  test("a shipped scenario is copied out and run", () => {
    flowshed("scenarios dozen --copy mine.yaml");
    expect(JSON.parse(flowshed("run mine.yaml --json")).jobs.arrived).toBe(12);
  });

  test("--html writes the page, with the licences of the code in it", () => {
    flowshed("run dozen --html report.html");
    expect(read("report.html")).toMatch(/^<!doctype html>.*This bundle holds code from.*preact/is);
  });

  test("view serves the page", async () => {
    const server = spawn(command, ["view", "dozen", "--no-open"], { cwd: folder, env });
    onTestFinished(() => void server.kill());
    let output = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (output += chunk));
    const [url] = await vi.waitUntil(
      () => /http:\/\/(127\.0\.0\.1|localhost):\d+\S*(?=\s)/.exec(output),
      60_000,
    );
    expect(await (await fetch(url)).text()).toMatch(/^<!doctype html>.*<script/is);
  });

  test("sweep runs on threads", () => {
    flowshed("sweep dozen --policy a,b --seeds 2 --out study");
    expect(read("study/means.csv")).toMatch(/\na,2,.*\nb,2,/);
  });

  test("the library type-checks and runs", () => {
    writeFileSync(join(folder, "program.mts"), PROGRAM);
    const options = ["--strict", "--module", "nodenext", "--target", "es2022"];
    exec(folder, resolve("node_modules/.bin/tsc"), ...options, "program.mts");
    expect(exec(folder, process.execPath, "program.mjs")).toBe("12\n");
  });

  test("every example type-checks", () => {
    const files = EXAMPLES.map(({ code }, i) => {
      writeFileSync(join(folder, `example-${i}.mjs`), code);
      return `example-${i}.mjs`;
    });
    const options = ["--strict", "--module", "nodenext", "--target", "es2022", "--checkJs", "--noEmit"];
    const node = ["--typeRoots", resolve("node_modules/@types"), "--types", "node"];
    const { status, stdout } = spawnSync(resolve("node_modules/.bin/tsc"), [...options, ...node, ...files], {
      cwd: folder,
      encoding: "utf8",
    });
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  });

  test("the schema and the command's licence notices are there", () => {
    const schema = createRequire(join(folder, "program.mjs"))("flowshed/scenario.schema.json");
    expect(schema.title).toBe("Flowshed scenario");
    expect(read("node_modules/flowshed/dist/cli/THIRD-PARTY-NOTICES.txt")).toMatch(/^xstate .*\(MIT\)$/m);
  });
});

test("a global install from a git URL has the command and its dependencies", { timeout: 900_000 }, () => {
  const prefix = join(scratch, "global");
  exec(scratch, "npm", "install", "--global", "--prefix", prefix, "--no-audit", "--no-fund", gitUrl());
  const flowshed = (line) => exec(scratch, join(prefix, "bin/flowshed"), ...line.split(" "));
  expect(JSON.parse(flowshed("compare dozen --lp --json")).bounds.linearProgram).toBeGreaterThan(0);
  // This fails if a dependency is missing, or is of the wrong version.
  exec(scratch, "npm", "ls", "--global", "--prefix", prefix, "--all");
});
