import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

// The linter holds the order of the folders. This holds the linter's list to the folders that exist.
const rules = JSON.parse(readFileSync("biome.json", "utf8")).overrides.flatMap(({ includes, linter }) => {
  const folder = /^src\/(\w+)\/\*\*$/.exec(includes.join())?.[1];
  const [banned] = linter.rules.style.noRestrictedImports?.options.patterns[0].group ?? [];
  return folder ? [{ folder, banned: banned.replace("index.ts", "").match(/\w+/g) ?? [] }] : [];
});
const order = rules.map(({ folder }) => folder);

test("every folder of src has its place in the order", () => {
  const folders = readdirSync("src", { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(order.toSorted()).toEqual(folders.map(({ name }) => name).sort());
});

test.each(rules)("$folder may import from none of the folders after it", ({ folder, banned }) => {
  expect(banned).toEqual(order.slice(order.indexOf(folder) + 1));
});
