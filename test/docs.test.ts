import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseScenario } from "../src/scenario/parse.ts";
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
