import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

/** A program that bundles the library leaves the scenarios' folder behind, so their text goes in the code. */
async function embedScenarios() {
  const file = resolve("src/io/shipped.ts");
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
    define: { "import.meta.url": JSON.stringify(pathToFileURL(file)) },
  });
  const shipped = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  // A function without parameters lists what is shipped, and its result is embedded. The others look for a path on
  // the disk, which embedded text does not have, so they return undefined.
  const contents = Object.entries(shipped)
    .filter(([, value]) => typeof value === "function")
    .map(
      ([name, list]) => `export const ${name} = () => ${list.length ? undefined : JSON.stringify(list())};`,
    )
    .join("\n");
  return {
    name: "embed scenarios",
    setup: (plugin) => plugin.onLoad({ filter: /[\\/]io[\\/]shipped\.ts$/ }, () => ({ contents })),
  };
}

const browserHost = {
  name: "browser host",
  setup: (plugin) =>
    plugin.onResolve({ filter: /\/hosts\/node\.ts$/ }, () => ({ path: resolve("src/api/hosts/browser.ts") })),
};

/** The library leaves its dependencies out, to share rxjs and xstate with the program that imports it. */
export async function buildLibrary() {
  rmSync("dist/lib", { recursive: true, force: true });
  const scenarios = await embedScenarios();
  const library = {
    entryPoints: ["src/index.ts"],
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    target: "es2023",
    logLevel: "warning",
  };
  await Promise.all([
    build({ ...library, platform: "node", outdir: "dist/lib", plugins: [scenarios] }),
    build({ ...library, platform: "browser", outdir: "dist/lib/browser", plugins: [scenarios, browserHost] }),
  ]);
}
