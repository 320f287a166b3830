import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import * as library from "../../src/index.ts";
import { EXAMPLES, exportsOf } from "./declarations.ts";
import { project } from "./project.ts";

const exported = exportsOf("src/index.ts");

test("every value that the library exports has an example that uses it and prints something", () => {
  const isShown = (name: string) =>
    EXAMPLES.some(
      (example) => example.name === name && example.code.includes(name) && example.printed.length > 0,
    );
  expect(Object.keys(library).filter((name) => !isShown(name))).toEqual([]);
});

test("every type that the library exports has a doc comment", () => {
  expect(exported.length).toBeGreaterThan(60);
  expect(exported.filter(({ comment }) => !comment).map(({ file, name }) => `${file}: ${name}`)).toEqual([]);
});

test("every example prints what its comments say", () => {
  const { folder, write, flowshed } = project();
  flowshed(["run", "dozen", "--log", "run.jsonl"]);
  flowshed(["run", "dozen", "--policy", "b", "--log", "b.jsonl"]);
  // The examples share one process, since starting it takes longer than they do.
  for (const [i, { code }] of EXAMPLES.entries()) write(`${i}.mjs`, code);
  write(
    "all.mjs",
    EXAMPLES.map(({ name }, i) => `console.log("# ${name}");\nawait import("./${i}.mjs");\n`).join(""),
  );
  const output = execFileSync(process.execPath, ["all.mjs"], {
    cwd: folder,
    env: { ...process.env, FORCE_COLOR: "0" },
    encoding: "utf8",
  });
  expect(output.trim().split("\n")).toEqual(
    EXAMPLES.flatMap(({ name, printed }) => [`# ${name}`, ...printed]),
  );
});
