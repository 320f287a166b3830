import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licenceNotices } from "./licence-notices.js";
import { writeMerged } from "./merge-chunks.js";

const FOLDER = "dist/cli";

/** The command carries its dependencies, because resolving their hundreds of files would dominate start-up. */
const bundled = {
  bundle: true,
  outdir: FOLDER,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  external: ["bullmq", "ioredis", "piscina", "highs"],
  mainFields: ["module", "main"],
  conditions: ["module"],
  alias: { rxjs: "./node_modules/rxjs/dist/esm/index.js", yaml: "./node_modules/yaml/browser/index.js" },
  // Names are not minified, so that stack traces and profiles can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 160,
  legalComments: "none",
};

export async function buildCommand() {
  rmSync(FOLDER, { recursive: true, force: true });
  const [split] = await Promise.all([
    build({
      ...bundled,
      entryPoints: { main: "src/cli/main.ts", thread: "src/studies/thread.ts" },
      format: "esm",
      splitting: true,
      write: false,
      metafile: true,
    }),
    // The log's encoder thread needs little of the rest, so it starts sooner from a bundle of its own.
    build({ ...bundled, entryPoints: ["src/log/encoder-thread.ts"] }),
  ]);
  await writeMerged(split, { folder: FOLDER, entries: ["main.js", "thread.js"], core: "src/cli/run.ts" });
  chmodSync(`${FOLDER}/main.js`, 0o755);
  writeFileSync(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
  writeFileSync(`${FOLDER}/THIRD-PARTY-NOTICES.txt`, licenceNotices(split.metafile));

  const schema = execFileSync(process.execPath, [`${FOLDER}/main.js`, "scenarios", "--schema"]);
  writeFileSync("dist/scenario.schema.json", schema);
}
