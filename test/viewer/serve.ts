import { spawn } from "node:child_process";
import { once } from "node:events";
import { COMMAND } from "../support/command.ts";

/** Starts `flowshed view`, and waits for its address. */
export async function startView(args: string[], { cwd = ".", input = "", env = {} } = {}) {
  const child = spawn(process.execPath, [...COMMAND, "view", ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  child.stdin.end(input);
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const [line] = await Promise.race([once(child.stdout, "data"), once(child, "close")]);
  if (child.exitCode !== null) throw new Error(`flowshed view ended: ${stderr}`);
  return { url: String(line).trim(), stderr: () => stderr, stop: () => void child.kill() };
}
