import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { buildDecoders, lazyDecoders } from "./build-decoders.js";
import { licenceNotices } from "./licence-notices.js";

/** The command carries its dependencies, because resolving their hundreds of files would dominate start-up. */
const bundled = {
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  metafile: true,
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

/** The bundle turns every `import()` into `require()`, so the one that loads a user's ES module stays outside it. */
const leaveOutImportModule = {
  name: "leave out import-module",
  setup: (plugin) =>
    plugin.onResolve({ filter: /\/import-module\.ts$/ }, () => ({
      path: "./import-module.js",
      external: true,
    })),
};

/** esbuild leaves regular expressions as they are, and one character beyond ASCII makes V8 keep all the source at double width. */
function escapeToAscii(path) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(path, readFileSync(path, "utf8").replace(/[\u0080-\uffff]/g, escaped));
}

/** The command is CommonJS, because starting Node's loader of ES modules would be a good part of a small run. */
export async function buildCommand() {
  rmSync("dist/cli", { recursive: true, force: true });
  const [decoders, command, thread] = await Promise.all([
    buildDecoders(bundled),
    build({
      ...bundled,
      entryPoints: ["src/cli/main.ts"],
      outfile: "dist/cli/main.js",
      supported: { "dynamic-import": false },
      plugins: [leaveOutImportModule, lazyDecoders],
      define: { "import.meta.url": "commandUrl" },
      banner: { js: '"use strict"; const commandUrl = require("node:url").pathToFileURL(__filename).href;' },
    }),
    build({
      ...bundled,
      entryPoints: ["src/studies/thread.ts"],
      outfile: "dist/cli/thread.mjs",
      format: "esm",
      plugins: [lazyDecoders],
      banner: {
        js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
      },
    }),
    build({
      ...bundled,
      entryPoints: {
        "import-module": "src/io/import-module.ts",
        "encoder-thread": "src/log/encoder-thread.ts",
      },
      outdir: "dist/cli",
    }),
  ]);
  escapeToAscii("dist/cli/main.js");
  writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
  writeFileSync(
    "dist/cli/THIRD-PARTY-NOTICES.txt",
    licenceNotices(command.metafile, thread.metafile, decoders.metafile),
  );

  const schema = execFileSync(process.execPath, ["dist/cli/main.js", "scenarios", "--schema"]);
  writeFileSync("dist/scenario.schema.json", schema);
}
