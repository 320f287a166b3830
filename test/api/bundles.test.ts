import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build as esbuild } from "esbuild";
import { build as vite } from "vite";
import { expect, test } from "vitest";
import * as library from "../../src/index.ts";
import { shippedScenarios } from "../../src/io/shipped.ts";
import { blankPage } from "../support/chromium.ts";
import { workspace } from "../support/command.ts";
import { project } from "./project.ts";
import { readTraces, useLibrary } from "./use-library.js";

const NAMES = shippedScenarios().map(({ name }) => name);
const expected = useLibrary(library, NAMES).then((results) => JSON.parse(JSON.stringify(results)));

/** A project whose main.js uses the library, and hands `report` the results and the library. */
function programThat(report: string) {
  const space = project();
  space.write("package.json", '{ "type": "module" }');
  space.write("use-library.js", readFileSync(new URL("use-library.js", import.meta.url)));
  space.write(
    "main.js",
    `import * as library from "flowshed";
     import { readTraces, useLibrary } from "./use-library.js";
     (${report})(useLibrary(library, ${JSON.stringify(NAMES)}).then(JSON.stringify), library);`,
  );
  return space;
}

/** Between them, these inputs need every decoder that is loaded on demand. */
const TRACES = [
  "campus",
  ...["jobs.csv.bz2", "jobs.csv.xz", "jobs.csv.zst", "jobs.zip", "dates.xlsx", "brotli.parquet"].map((name) =>
    resolve("test/fixtures/packed", name),
  ),
];

/** Gives the path of a bundle of the program, far from the package. */
async function bundleForNode(program: string, format: "cjs" | "esm") {
  const outfile = workspace().path(format === "cjs" ? "bundle.cjs" : "bundle.mjs");
  // The CommonJS packages in an ES bundle need a `require`.
  const js =
    format === "esm" ? 'const require = (await import("node:module")).createRequire(import.meta.url);' : "";
  const options = { entryPoints: [program], bundle: true, platform: "node", format, outfile, banner: { js } };
  expect((await esbuild(options)).warnings).toEqual([]);
  return outfile;
}

test.for(["cjs", "esm", "no"])(
  "in Node, with %s bundle, the package gives what its source gives",
  async (format) => {
    const { path } = programThat(`async (results, library) => {
    console.log(await results);
    console.log(JSON.stringify(await readTraces(library, ${JSON.stringify(TRACES)})));
  }`);
    const program = format === "no" ? path("main.js") : await bundleForNode(path("main.js"), format);
    const [results, traces] = execFileSync(process.execPath, [program], { encoding: "utf8" }).split("\n");
    expect(JSON.parse(results)).toEqual(await expected);
    expect(JSON.parse(traces)).toEqual(await readTraces(library, TRACES));
  },
);

/** Each writes out/index.html and its scripts, and gives its warnings. */
const BUNDLERS = {
  async esbuild({ path, write }) {
    const { warnings } = await esbuild({ entryPoints: [path("main.js")], bundle: true, outdir: path("out") });
    write("out/index.html", '<script src="/main.js"></script>');
    return warnings;
  },
  async vite({ folder, write }) {
    const warnings: string[] = [];
    write("index.html", '<script type="module" src="/main.js"></script>');
    await vite({
      root: folder,
      configFile: false,
      logLevel: "silent",
      build: {
        outDir: "out",
        minify: false,
        rollupOptions: { onwarn: ({ message }) => warnings.push(message) },
      },
    });
    return warnings;
  },
};

test("bundles for a browser, by esbuild and by vite, give what Node gives", async (context) => {
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    const page = await blankPage(context);
    const space = programThat("(results, library) => Object.assign(window, { results, library })");
    expect(await bundle(space), name).toEqual([]);
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    await page.route("**/*", (route) => {
      const path = join(space.path("out"), new URL(route.request().url()).pathname);
      return existsSync(path) ? route.fulfill({ path }) : route.abort();
    });
    await page.goto("http://localhost/index.html");
    expect(errors, name).toEqual([]);
    expect(JSON.parse(await page.evaluate("results")), name).toEqual(await expected);

    for (const [call, problem] of [
      ['load("jobs.csv")', "reads no files or traces"],
      ['load({ machines: 1, workload: { trace: "jobs.csv" } })', "Reading a trace needs Node"],
      ['summarise(library.replay("run.jsonl"))', "Reading a log needs Node"],
      ['explain("run.jsonl", 1)', "Reading a log needs Node"],
      ['lowerBound("dozen", { lp: true })', "The linear program needs Node"],
    ]) {
      const refusal = page.evaluate(
        `library.${call}.catch((error) => error instanceof library.InputError && error.problem)`,
      );
      expect(await refusal).toContain(problem);
    }
  }
});
