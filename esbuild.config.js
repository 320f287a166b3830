import { rmSync } from "node:fs";
import { build } from "esbuild";
import { buildCommand } from "./.config/build-command.js";
import { buildPage } from "./.config/build-page.js";

/** The library leaves its dependencies out, to share rxjs and xstate with the program that imports it. */
function buildLibrary() {
  rmSync("dist/lib", { recursive: true, force: true });
  return build({
    entryPoints: ["src/index.ts"],
    outdir: "dist/lib",
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "node20",
    logLevel: "warning",
  });
}

await Promise.all([buildLibrary(), buildCommand(), buildPage()]);
