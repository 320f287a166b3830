import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licenceNotices } from "./esbuild.notices.js";
import { buildPage } from "./src/viewer/esbuild.config.js";

const node = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
};

rmSync("dist/lib", { recursive: true, force: true });
rmSync("dist/cli", { recursive: true, force: true });

const [, command] = await Promise.all([
  // The library shares rxjs and xstate with the program that imports it.
  build({ ...node, entryPoints: ["src/index.ts"], outdir: "dist/lib", packages: "external" }),

  // The command carries its dependencies, because resolving their hundreds of files dominates start-up.
  build({
    ...node,
    entryPoints: { main: "src/cli/main.ts", thread: "src/sweep/thread.ts" },
    outdir: "dist/cli",
    metafile: true,
    external: ["bullmq", "ioredis", "piscina", "highs"],
    mainFields: ["module", "main"],
    conditions: ["module"],
    alias: { rxjs: "./node_modules/rxjs/dist/esm/index.js", yaml: "./node_modules/yaml/browser/index.js" },
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  }),

  buildPage(),
]);

writeFileSync("dist/cli/THIRD-PARTY-NOTICES.txt", licenceNotices(command.metafile));
writeFileSync(
  "dist/scenario.schema.json",
  execFileSync(process.execPath, ["dist/cli/main.js", "scenarios", "--schema"]),
);
