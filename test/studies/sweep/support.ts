import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { onTestFinished, vi } from "vitest";
import { COMMAND, workspace } from "../../support/command.ts";
import { needRedis } from "../../support/needs.ts";

const SCENARIO = `
machines: 2
unit: s
workload:
  generate:
    count: 60
    arrivals: { process: poisson, load: 0.9 }
    size: { distribution: exponential, mean: 5 }
`;

export const TRACE = `release,size\n${Array.from({ length: 60 }, (_, i) => `${2 * i},${1 + ((i * 7) % 9)}\n`).join("")}`;

/** Notes each run that it starts in ./started, and holds the one that ./hold numbers for as long as that file exists. */
const HELD_POLICY = `
import { appendFileSync, existsSync, readFileSync } from "node:fs";
export default () => {
  let isFirst = true;
  return {
    name: "held",
    dispatch() {
      if (isFirst) {
        appendFileSync("started", "x");
        const isHeld = () => existsSync("hold") && readFileSync("started").length >= Number(readFileSync("hold"));
        while (isHeld()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      }
      isFirst = false;
      return 0;
    },
  };
};`;

/** A workspace with small inputs, that can also run the command in the background. */
export function study() {
  const space = workspace();
  space.write("small.yaml", SCENARIO);
  space.write("jobs.csv", TRACE);
  space.write("held.mjs", HELD_POLICY);
  return {
    ...space,
    start: (args: string[], env = {}) =>
      background(process.execPath, [...COMMAND, ...args], space.folder, env),
    started: () => (existsSync(space.path("started")) ? space.read("started").length : 0),
    /** The four files of a finished sweep. */
    files: (out: string) =>
      ["results.jsonl", "runs.csv", "means.csv", "report.html"].map((name) =>
        readFileSync(join(space.folder, out, name), "utf8"),
      ),
  };
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 20 });

function background(program: string, args: string[], cwd: string, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const ended = once(child, "close").then(([status]) => status);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill());
  return { ended, kill, output: () => output, says: (text: string) => until(() => output.includes(text)) };
}

/** A server on loopback that does only what `serve` does. */
export async function listen(serve = (_socket) => {}) {
  const server = createServer((socket) => serve(socket.on("error", () => {}).unref())).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { port: server.address().port, close: () => once(server.close(), "close") };
}

export async function closedPort() {
  const { port, close } = await listen();
  await close();
  return port;
}

export const PASSWORD = "hunter2-secret";

export async function startRedis(context, port?: number) {
  const program = needRedis(context);
  port ??= await closedPort();
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--requirepass", PASSWORD];
  const server = background(program, args, workspace().folder);
  await server.says("Ready to accept connections");
  return { ...server, port, url: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}

export function client(url) {
  const redis = new Redis(url).on("error", () => {});
  onTestFinished(() => redis.disconnect());
  return redis;
}

export const queued = (redis) => until(async () => (await redis.keys("flowshed:*:wait")).length > 0);
