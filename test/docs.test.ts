import { execFileSync, spawnSync } from "node:child_process";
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

const [setUp, alias] = blocksOf("README.md", "console");

test("CI tests the project with the README's own command", () => {
  const command = setUp.split("\n").find((line) => line.includes("npm test"));
  const steps = command.replace(/ *#.*/, "").split(" && ");
  expect(read(".ci/run").split("\n")).toEqual(expect.arrayContaining(steps));
});

// A sh block is run by a shell, in an empty folder, with the README's alias. A text block holds stretches of what the
// block before it printed, in order, with … between them.
test.each(["README.md", "docs/tutorial-cluster.md", "docs/tutorial-service.md"])(
  "the commands in %s print what it shows",
  (page) => {
    const { folder } = workspace();
    const blocks = [...read(page).matchAll(/^```(sh|text)\n(.*?\n)```/gms)];
    expect(blocks.length).toBeGreaterThan(1);
    let unread = "";
    for (const [, language, body] of blocks) {
      if (language === "sh") {
        const script = `${alias}cd "$1"\nexec 2>&1\n${body}`;
        const { status, stdout } = spawnSync("sh", ["-ec", script, "sh", folder], { encoding: "utf8" });
        expect(status, `${body}${stdout}`).toBe(0);
        unread = `\n${stdout}`;
        continue;
      }
      for (const stretch of body.split("…\n")) {
        expect(unread).toContain(`\n${stretch}`);
        unread = unread.slice(unread.indexOf(`\n${stretch}`) + stretch.length);
      }
    }
  },
);

test.each([
  ["docs/policies.md", "scenarios/evict-longest.mjs"],
  ["docs/batch.md", "scenarios/first-fit.mjs"],
])("the policy in %s is the shipped one", (page, file) => {
  expect(read(file)).toContain(blocksOf(page, "js")[0]);
});
