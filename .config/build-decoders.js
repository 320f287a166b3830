import { build } from "esbuild";

/** The libraries behind the rarer formats and encodings. Each has its own bundle, because Node parses all of the main one at start-up. */
const DECODERS = [
  "chardet",
  "fflate",
  "fzstd",
  "hyparquet",
  "hyparquet-compressors",
  "read-excel-file/universal",
  "unbzip2-stream/lib/bit_iterator.js",
  "unbzip2-stream/lib/bzip2.js",
  "xz-decompress",
];

const fileOf = (decoder) => `decoders/${decoder.replace(/\W/g, "-")}`;

/** Makes a bundle require each decoder when it is first needed. A plain external would be imported at start-up. */
export const lazyDecoders = {
  name: "lazy decoders",
  setup(plugin) {
    plugin.onResolve({ filter: new RegExp(`^(${DECODERS.join("|")})$`) }, ({ path }) => ({
      path,
      namespace: "decoder",
    }));
    plugin.onResolve({ filter: /./, namespace: "decoder" }, ({ path }) => ({ path, external: true }));
    plugin.onLoad({ filter: /./, namespace: "decoder" }, ({ path }) => ({
      contents: `const all = require("./${fileOf(path)}.js"); module.exports = all.default ?? all;`,
    }));
  },
};

export function buildDecoders(options) {
  const entryPoints = Object.fromEntries(DECODERS.map((decoder) => [fileOf(decoder), decoder]));
  return build({ ...options, entryPoints, outdir: "dist/cli" });
}
