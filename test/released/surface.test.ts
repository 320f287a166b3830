import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import * as library from "../../src/index.ts";
import { MAIN } from "../support/command.ts";
import first from "./fixtures/surface.json" with { type: "json" };
import second from "./fixtures/surface-2.json" with { type: "json" };
import { columnsOf, commandOf, measure } from "./surface.js";

/** What either release offered. The second has every list that the first had. */
const released = {
  exports: [...first.exports, ...second.exports],
  lists: Object.fromEntries(
    Object.entries(second.lists).map(([name, names]) => [name, [...(first.lists[name] ?? []), ...names]]),
  ),
  tables: [...Object.entries(first.tables), ...Object.entries(second.tables)],
};

const folder = mkdtempSync(join(tmpdir(), "flowshed-"));
afterAll(() => rmSync(folder, { recursive: true }));
const spawned = commandOf(MAIN, folder);

/** A command's standard output. Most run in this process, since starting one costs far more than they do. */
async function flowshed(name: string, ...args: string[]) {
  if (name === "--help" || (name === "sweep" && args[0] !== "--help")) return spawned(name, ...args);
  const { command } = await import(`../../src/cli/${name}.ts`);
  if (args[0] === "--help") return command.helpInformation();
  let output = "";
  vi.spyOn(process.stderr, "write").mockReturnValue(true);
  vi.spyOn(process.stdout, "write").mockImplementation((chunk, done) => {
    output += Buffer.from(chunk);
    done?.();
    return true;
  });
  await command.exitOverride().parseAsync(args, { from: "user" });
  process.exitCode = undefined;
  return output;
}

const lost = (before: string[], now: string[]) => before.filter((name) => !now.includes(name));

test("every released value is still exported", () => {
  expect(lost(released.exports, Object.keys(library))).toEqual([]);
});

test("every released type is still exported", () => {
  const args = ["node_modules/typescript/bin/tsc", "--project", "test/released/fixtures/tsconfig.json"];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

test("every released command is still offered", () => {
  const commands = Object.keys(released.lists).flatMap(
    (name) => /^(?!flowshed)(\w+) flags$/.exec(name)?.[1] ?? [],
  );
  expect(lost(commands, spawned("--help").match(/(?<=^ {2})\w+/gm))).toEqual([]);
});

test.each(Object.entries(released.lists))("%s: nothing released is lost", async (name, names) => {
  expect(names).not.toEqual([]);
  expect(lost(names, await measure(name, flowshed, folder))).toEqual([]);
});

test.each(released.tables)("%s: the released columns come first", async (flag, columns) => {
  expect((await columnsOf(flag, flowshed)).slice(0, columns.length)).toEqual(columns);
});
