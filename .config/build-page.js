import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { licenceNotices } from "./licence-notices.js";

/** The libraries behind the rarer formats. A report is made to be mailed, and goes without them. */
const DECODERS = /^(hyparquet|read-excel-file|fflate|fzstd|unbzip2-stream|xz-decompress)/;

const withoutDecoders = {
  name: "without-decoders",
  setup(builder) {
    builder.onResolve({ filter: DECODERS }, ({ path }) => ({ path, namespace: "absent" }));
    builder.onLoad({ filter: /./, namespace: "absent" }, () => ({
      contents: `module.exports = require("./src/viewer/worker/no-decoder.ts");`,
      resolveDir: ".",
    }));
  },
};

/** Only the worker checks scenarios. The page reads their flags, and would otherwise carry the schemas and zod too. */
const withoutSchemas = {
  name: "without-schemas",
  setup(builder) {
    builder.onResolve({ filter: /^\./ }, ({ path, importer, resolveDir }) =>
      /scenario.settings\.ts$/.test(importer)
        ? { path: join(resolveDir, path), sideEffects: false }
        : undefined,
    );
  },
};

async function bundle(entry, options) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`src/viewer/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    logLevel: "warning",
    ...options,
  });
  return { text: outputFiles[0].text, metafile };
}

/** Writes the page as one document, with its style, its script and its worker inside. */
async function writePage(file, { plugins = [], permits = "" }) {
  const [worker, style] = await Promise.all([
    bundle("worker/main.ts", { plugins }),
    bundle("page/styles/index.css"),
  ]);
  const packed = `data:application/gzip;base64,${gzipSync(worker.text).toString("base64")}`;
  const script = await bundle("page/main.tsx", {
    plugins: [...plugins, withoutSchemas],
    define: { PACKED_WORKER: JSON.stringify(packed) },
  });
  const licences = licenceNotices(worker.metafile, script.metafile).replaceAll("-->", "->");
  const page = readFileSync("src/viewer/page/index.html", "utf8")
    .replace("{scripts}", `'sha256-${createHash("sha256").update(script.text).digest("base64")}'${permits}`)
    .replace("<!--style-->", () => `<style>${style.text}</style>`)
    .replace("<!--script-->", () => `<script>${script.text}</script>\n<!--\n${licences}-->`);
  mkdirSync("dist/viewer", { recursive: true });
  writeFileSync(`dist/viewer/${file}`, page);
}

export function buildPage() {
  return Promise.all([
    // The xz decoder is WebAssembly.
    writePage("index.html", { permits: " 'wasm-unsafe-eval'" }),
    writePage("report.html", { plugins: [withoutDecoders] }),
  ]);
}
