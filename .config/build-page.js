import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licenceNotices } from "./licence-notices.js";

async function bundle(entry, define) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`src/viewer/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    logLevel: "warning",
    define,
  });
  return { text: outputFiles[0].text, metafile };
}

/** Writes the page as one document, with its style, its script and its worker inside. */
export async function buildPage() {
  const [worker, style] = await Promise.all([bundle("worker/main.ts"), bundle("page/styles/index.css")]);
  const script = await bundle("page/main.tsx", { WORKER_SOURCE: JSON.stringify(worker.text) });
  const licences = licenceNotices(worker.metafile, script.metafile).replaceAll("-->", "->");
  const page = readFileSync("src/viewer/page/index.html", "utf8")
    .replace("{hash}", createHash("sha256").update(script.text).digest("base64"))
    .replace("<!--style-->", () => `<style>${style.text}</style>`)
    .replace("<!--script-->", () => `<script>${script.text}</script>\n<!--\n${licences}-->`);
  mkdirSync("dist/viewer", { recursive: true });
  writeFileSync("dist/viewer/index.html", page);
}
