// Runs one benchmark of this folder: `npm run bench` for speed, `npm run bench -- <name> [arguments]` for another.
// Node 20 cannot run TypeScript, so each is bundled first.
import { spawnSync } from "node:child_process";
import { build } from "esbuild";

const [name = "speed", ...rest] = process.argv.slice(2);
const outfile = `node_modules/.cache/bench/${name}.mjs`;

await import("../../esbuild.config.js");
await build({
  entryPoints: [`test/bench/${name}.ts`],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
process.exitCode = spawnSync(process.execPath, [outfile, ...rest], { stdio: "inherit" }).status ?? 1;
