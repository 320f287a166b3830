// Runs the property tests on one fresh seed after another, until one fails or the time is up.
//
//   npm run soak -- [minutes] [part of a test file's path ...]

import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const args = process.argv.slice(2);
const minutes = Number.isNaN(Number(args[0])) ? 10 : Number(args.shift());
const runs = process.env.FLOWSHED_RUNS ?? "300";

const files = readdirSync("test", { recursive: true })
  .map((file) => join("test", file))
  .filter((file) => file.endsWith(".test.ts") && readFileSync(file, "utf8").includes('"fast-check"'))
  .filter((file) => args.length === 0 || args.some((part) => file.includes(part)));
if (files.length === 0) {
  console.error(`No file of property tests has ${args.join(" or ")} in its path.`);
  process.exit(2);
}

const deadline = Date.now() + minutes * 60_000;
do {
  const seed = String(randomInt(2 ** 31));
  console.log(`Seed ${seed}`);
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", ...files],
    {
      env: { ...process.env, FLOWSHED_SEED: seed, FLOWSHED_RUNS: runs },
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  if (status !== 0) {
    const failed = files.filter((file) => stderr.includes(file));
    console.error(`${stdout}${stderr}\nTo see this again:\n`);
    console.error(`  FLOWSHED_SEED=${seed} FLOWSHED_RUNS=${runs} npm test -- ${failed.join(" ")}`);
    process.exit(1);
  }
} while (Date.now() < deadline);
console.log("Every seed passed.");
