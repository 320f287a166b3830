import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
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

const packed = ({ text }) =>
  JSON.stringify(`data:application/gzip;base64,${gzipSync(text).toString("base64")}`);

const hashSource = ({ text }) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** package.json lists the few modules with side effects, so any other whose exports go unused is left out whole. */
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
  const script = await bundle("page/main.tsx", {
    plugins,
    define: { PACKED_WORKER: packed(worker) },
  });
  const loader = await bundle("page/loader.ts", { define: { PACKED_PAGE: packed(script) } });
  const licences = licenceNotices(worker.metafile, script.metafile).replaceAll("-->", "->");
  const page = readFileSync("src/viewer/page/index.html", "utf8")
    .replace("{scripts}", `${hashSource(loader)} ${hashSource(script)}${permits}`)
    .replace("<!--style-->", () => `<style>${style.text}</style>`)
    .replace("<!--script-->", () => `<script>${loader.text}</script>\n<!--\n${licences}-->`);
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
