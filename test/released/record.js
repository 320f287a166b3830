// Writes the fixtures of one release from their scenarios: node test/released/record.js <format> <built checkout>
//
// The checkout must be of the release that brought that log format: see RELEASES in surface.js.
// A failing test here is a broken promise to users, so it is never mended by recording a later build.
// Run this to add a case, and check that no other changed.

import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { columnsOf, commandOf, FIXTURES, LISTS, measure, RELEASES, SWEEPS } from "./surface.js";

const [format, checkout] = process.argv.slice(2);
const { suffix } = RELEASES[format];
const dist = resolve(checkout, "dist");
const folder = mkdtempSync(join(tmpdir(), "flowshed-"));
const flowshed = commandOf(join(dist, "cli/main.js"), folder);
const at = (...path) => join(FIXTURES, ...path);

function recordLogs(logs) {
  for (const file of readdirSync(at(logs)).filter((name) => name.endsWith(".yaml"))) {
    const stem = at(logs, file.replace(".yaml", ""));
    const policy = existsSync(`${stem}.mjs`) ? ["--policy", `${stem}.mjs`] : [];
    writeFileSync(
      `${stem}.json`,
      flowshed("run", `${stem}.yaml`, ...policy, "--log", `${stem}.jsonl`, "--json"),
    );
  }
}

function recordOddLogs() {
  flowshed("run", at("logs/greedy.yaml"), "--policy", "a", "--log", at("greedy-as-a.jsonl"));
  writeFileSync(
    at("edited.jsonl"),
    readFileSync(at("logs/least-work.jsonl"), "utf8").replace('"flow":', '"flow":1'),
  );
}

function recordSweeps() {
  for (const [input, args] of Object.entries(SWEEPS[format])) {
    flowshed("sweep", at("sweeps", input), ...args, "--out", input);
    writeFileSync(at("sweeps", `${input}.results.jsonl`), readFileSync(join(folder, input, "results.jsonl")));
  }
}

async function recordSurface() {
  const surface = {
    exports: Object.keys(await import(pathToFileURL(join(dist, "lib/index.js")))),
    lists: {},
    tables: {},
  };
  for (const name of Object.keys(LISTS[format])) surface.lists[name] = await measure(name, flowshed, folder);
  for (const flag of ["--jobs", "--phases"]) surface.tables[flag] = await columnsOf(flag, flowshed);
  writeFileSync(at(`surface${suffix}.json`), `${JSON.stringify(surface, null, 2)}\n`);
}

recordLogs(`logs${suffix}`);
if (format === "1") recordOddLogs();
recordSweeps();
await recordSurface();
rmSync(folder, { recursive: true });
