import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { NODE_FLAGS } from "./node-flags.js";

export const MAIN = resolve("dist/cli/main.js");
/** The arguments with which Node runs the command. */
export const COMMAND = [...NODE_FLAGS, MAIN];

/** An empty folder for one test, and the built command running in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "flowshed-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);

  function flowshed(args: string[], options: { input?: string | Uint8Array; env?: object } = {}) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [...COMMAND, ...args], {
      cwd: folder,
      input: options.input,
      env: { ...process.env, ...options.env },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, stderr, json: () => JSON.parse(stdout) };
  }

  return {
    folder,
    path,
    flowshed,
    read: (name: string) => readFileSync(path(name), "utf8"),
    write: (name: string, content: string | Uint8Array) => writeFileSync(path(name), content),
  };
}
