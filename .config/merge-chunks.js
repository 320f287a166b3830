import { dirname, resolve } from "node:path";
import { rollup } from "rollup";

/** esbuild leaves regular expressions as they are, and one character beyond ASCII makes V8 keep a whole file at double width. */
const escapeToAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`);

/**
 * Writes esbuild's split output, with the module `core` and all that it imports merged into one file. esbuild alone
 * gives either hundreds of small chunks, which are slow to load, or one bundle. One bundle is parsed whole at every
 * start, and its constants become variables that are assigned late, which V8 optimises less well.
 */
export async function writeMerged({ outputFiles, metafile }, { folder, entries, core }) {
  const chunks = new Map(outputFiles.map(({ path, text }) => [path, text]));
  const [coreChunk] = Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === core);
  const bundle = await rollup({
    input: entries.map((entry) => resolve(folder, entry)),
    treeshake: false,
    plugins: {
      name: "esbuild's chunks",
      resolveId: (path, importer = ".") =>
        chunks.has(resolve(dirname(importer), path)) && resolve(dirname(importer), path),
      load: (path) => escapeToAscii(chunks.get(path)),
      // A user's policy is an ES module, which `require` cannot load. Its import is the one with a computed name.
      renderDynamicImport: ({ targetModuleId }) => (targetModuleId ? null : { left: "import(", right: ")" }),
    },
  });
  await bundle.write({
    dir: folder,
    // Starting Node's loader of ES modules would be a good part of a small run.
    format: "cjs",
    exports: "named",
    dynamicImportInCjs: false,
    chunkFileNames: "[name].js",
    manualChunks: { core: [resolve(coreChunk)] },
  });
}
