import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import * as library from "../../src/index.ts";
import { MAIN, workspace } from "../support/command.ts";
import released from "./fixtures/surface.json" with { type: "json" };
import { commandOf, measure, TABLES } from "./surface.js";

const lost = (before: string[], now: string[]) => before.filter((name) => !now.includes(name));

test("every released value is still exported", () => {
  expect(lost(released.exports, Object.keys(library))).toEqual([]);
});

test("every released type is still exported", () => {
  const args = ["node_modules/typescript/bin/tsc", "--project", "test/released/fixtures/tsconfig.json"];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

test.each(Object.entries(released.lists))("%s: nothing released is lost", (name, names) => {
  const { folder } = workspace();
  expect(names).not.toEqual([]);
  expect(lost(names, measure(name, commandOf(MAIN, folder), folder))).toEqual([]);
});

test.each(Object.entries(released.tables))("%s: the released columns come first", (name, columns) => {
  expect(TABLES[name](commandOf(MAIN, workspace().folder)).slice(0, columns.length)).toEqual(columns);
});
