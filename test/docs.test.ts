import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseScenario } from "../src/scenario/parse.ts";
import { workspace } from "./support/command.ts";
import { eventsOf } from "./support/runs.ts";

const pages = [
  "README.md",
  ...readdirSync("docs").flatMap((file) => (file.endsWith(".md") ? `docs/${file}` : [])),
];
const read = (page) => readFileSync(page, "utf8");
const blocksOf = (page, language) =>
  [...read(page).matchAll(RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link leads somewhere", () => {
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => {
      return { page, target: file ? join(dirname(page), file) : page, anchor };
    }),
  );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
  expect(links.filter(({ page }) => page === "README.md").map(({ target }) => target)).toEqual(
    expect.arrayContaining(pages.slice(1)),
  );
});

test.each([["README.md", /^[\d.]+ 0\.\d+\n$/]])("the program in %s runs", (page, output) => {
  const [input] = blocksOf(page, "js");
  expect(execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" })).toMatch(
    output,
  );
});

test.each(blocksOf("docs/scenarios.md", "yaml"))("scenario %# of the manual runs", (text) => {
  expect(eventsOf(parseScenario(text, "manual")).at(-1).type).toBe("run.ended");
});

// A sh block holds commands to run. A text block holds lines of what the command before it printed.
test.each(["README.md", "docs/tutorial.md"])("the commands in %s print what it shows", (page) => {
  const { flowshed } = workspace();
  const blocks = [...read(page).matchAll(/^```(sh|text)\n(.*?)\n```/gms)];
  expect(blocks.length).toBeGreaterThan(1);
  let printed = [];
  for (const [, language, body] of blocks) {
    const lines = body.split("\n").filter((line) => line !== "…");
    if (language === "text") expect(printed).toEqual(expect.arrayContaining(lines));
    else {
      for (const line of lines) {
        const { status, stdout, stderr } = flowshed(line.split(" ").slice(1));
        expect(status, `${line}\n${stderr}`).toBe(line.includes(" diff ") ? 1 : 0);
        printed = stdout.split("\n");
      }
    }
  }
});

test.each([
  ["docs/policies.md", "scenarios/evict-longest.mjs"],
  ["docs/batch.md", "scenarios/first-fit.mjs"],
])("the policy in %s is the shipped one", (page, file) => {
  expect(read(file)).toContain(blocksOf(page, "js")[0]);
});
