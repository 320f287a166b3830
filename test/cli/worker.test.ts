import { existsSync, rmSync } from "node:fs";
import { Queue } from "bullmq";
import { describe, expect, test } from "vitest";
import { QUEUE } from "../../src/studies/sweep/queue/store.ts";
import { client, closedPort, PASSWORD, queued, startRedis, study, until } from "../studies/sweep/support.ts";

const words = (text) => text.split(" ");
const HELD_SWEEP = "sweep jobs.csv --machines 2 --policy ./held.mjs --seeds 4";

/** A worker in a folder of its own, which lacks the sweep's inputs. */
function startWorker(url, { hold = "", flags = "--policy held.mjs" } = {}) {
  const host = study();
  for (const input of ["jobs.csv", "small.yaml"]) rmSync(host.path(input));
  if (hold) host.write("hold", hold);
  return { ...host, ...host.start(words(`worker --queue ${url} --threads 1 ${flags}`.trim())) };
}

describe("a sweep on a queue", () => {
  test("has the bytes of a local one, though one of two workers is killed in mid-run", async (context) => {
    const { url } = await startRedis(context);
    const { start, files } = study();
    const grid = "sweep jobs.csv --machines 2 --policy ./held.mjs,b,random --seeds 3";
    const doomed = startWorker(url, { hold: "2" });
    const sweep = start(words(`${grid} --queue ${url} --out queued`));
    await until(() => doomed.started() === 2);
    const survivor = startWorker(url);
    await survivor.says("done.");
    await doomed.kill();
    // Its lock would lapse by itself, in a time that is not worth waiting for.
    const redis = client(url);
    const [lock] = await redis.keys("flowshed:*-1:lock");
    expect(await redis.pttl(lock)).toSatisfy((ms) => ms > 0 && ms <= 8000);
    await redis.del(lock);

    expect(await start(words(`${grid} --out local`)).ended).toBe(0);
    expect(await sweep.ended).toBe(0);
    expect(files("queued")).toEqual(files("local"));
    expect(survivor.output().match(/ done\./g)).toHaveLength(8);
    expect(await survivor.kill("SIGTERM")).toBe(0);
    expect(await redis.keys("flowshed:sweep:*")).toEqual([]);
    expect(sweep.output() + survivor.output() + files("queued")).not.toContain(PASSWORD);
  });

  test("that was killed collects what workers did meanwhile, without repeating it", async (context) => {
    const { url } = await startRedis(context);
    const { start, read } = study();
    const command = words(`${HELD_SWEEP} --queue ${url} --out out`);
    const first = start(command);
    await queued(client(url));
    await first.kill();
    const worker = startWorker(url);
    await worker.says("seed=4) of jobs.csv done.");
    expect(await start(command).ended).toBe(0);
    expect(worker.started()).toBe(4);
    expect(read("out/means.csv")).toContain("\n./held.mjs,2,4,");
  });

  test("takes its runs back on Ctrl-C", async (context) => {
    const { url } = await startRedis(context);
    const worker = startWorker(url, { hold: "1" });
    const sweep = study().start(words(`${HELD_SWEEP} --queue ${url}`));
    await until(() => worker.started() === 1);
    expect(await sweep.kill("SIGINT")).toBe(130);
    rmSync(worker.path("hold"));
    const queue = new Queue(QUEUE.name, { connection: client(url), prefix: QUEUE.prefix });
    await until(async () => (await queue.getJobCountByTypes("waiting", "active")) === 0);
    expect(worker.started()).toBe(1);
  });

  test("stops when Redis dies and resumes on an empty one, which the worker finds by itself", async (context) => {
    const redis = await startRedis(context);
    const { start, read } = study();
    const command = words(`${HELD_SWEEP} --queue ${redis.url} --out out`);
    const worker = startWorker(redis.url, { hold: "2" });
    const sweep = start(command);
    await until(() => worker.started() === 2);
    await redis.kill();
    expect(await sweep.ended).toBe(2);
    expect(sweep.output()).toContain("the same command resumes");

    await startRedis(context, redis.port);
    rmSync(worker.path("hold"));
    expect(await start(command).ended).toBe(0);
    expect(read("out/means.csv")).toContain("\n./held.mjs,2,4,");
    expect(sweep.output() + worker.output()).not.toContain(PASSWORD);
  });
});

test("a worker and a sweep obey a signal though Redis has stopped answering", async (context) => {
  const redis = await startRedis(context);
  const worker = startWorker(redis.url, { hold: "1" });
  const sweep = study().start(words(`${HELD_SWEEP} --queue ${redis.url}`));
  await until(() => worker.started() === 1);
  void redis.kill("SIGSTOP");
  rmSync(worker.path("hold"));
  expect(await Promise.all([worker.kill("SIGTERM"), sweep.kill("SIGINT")])).toEqual([0, 130]);
});

describe("a worker", () => {
  test("loads no module and opens no trace that a sweep names, even where the file exists", async (context) => {
    const { url } = await startRedis(context);
    const redis = client(url);
    const { start, path, read } = study();
    const sweep = start(words(`sweep jobs.csv --machines 2 --policy ./held.mjs,a --queue ${url} --out out`));
    await queued(redis);
    const [key] = await redis.keys("flowshed:sweep:*:plan");
    await redis.set(key, JSON.stringify({ ...JSON.parse(await redis.get(key)), traces: [] }));

    start(words(`worker --queue ${url} --threads 1`));
    expect(await sweep.ended).toBe(1);
    expect(read("out/runs.csv")).toMatch(/runs no code from the queue.*\n.*did not come with the sweep/);
    expect(existsSync(path("started"))).toBe(false);
  });

  test("drops a job that is no run, and reports a run whose trace Redis has lost", async (context) => {
    const { url } = await startRedis(context);
    const redis = client(url);
    await new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix }).add("other", { to: "do" });
    const sweep = study().start(words(`sweep jobs.csv --machines 2 --queue ${url}`));
    await until(async () => (await redis.keys("flowshed:sweep:*:plan")).length > 0);
    await redis.del(await redis.keys("flowshed:sweep:*:traces"));

    const worker = startWorker(url);
    expect(await sweep.ended).toBe(1);
    expect(sweep.output()).toContain("failed: The worker found the trace incomplete in Redis.");
    expect(worker.output()).toContain("Dropped a job");
  });
});

describe("a Redis that cannot be used gets a clear error, without the password", () => {
  async function expectRefusal(port, message, password = PASSWORD) {
    const { start } = study();
    const url = `redis://:${password}@127.0.0.1:${port}`;
    for (const command of [`worker --queue ${url}`, `sweep small.yaml --queue ${url}`]
      .map(words)
      .map((args) => start(args))) {
      expect(await command.ended).toBe(2);
      expect(command.output()).toMatch(new RegExp(`Cannot use Redis at 127.0.0.1:${port}: .*${message}`));
      expect(command.output()).not.toContain(password);
    }
  }

  test("a closed port", async () => expectRefusal(await closedPort(), "ECONNREFUSED"));

  test("a wrong password", async (context) =>
    expectRefusal((await startRedis(context)).port, "WRONGPASS", "mistaken"));

  test.for([
    `worker --queue redis://:${PASSWORD}/x@HOST`,
    `worker --queue redis://HOST --queu=redis://:${PASSWORD}@HOST`,
    `sweep small.yaml --threads redis://:${PASSWORD}@HOST`,
    `sweep redis://:${PASSWORD}@HOST`,
  ])("%s", async (command) => {
    const { status, stderr } = study().flowshed(
      words(command.replaceAll("HOST", `127.0.0.1:${await closedPort()}`)),
    );
    expect(status).toBe(2);
    expect(stderr).not.toContain(PASSWORD);
  });
});

test("help, and a sweep on this machine, load neither BullMQ nor ioredis", async () => {
  const { flowshed, write } = study();
  write(
    "loaded.cjs",
    'process.on("exit", () => console.error(Object.keys(require.cache).filter((file) => /bullmq|ioredis/.test(file)).length, "loaded"));',
  );
  const loaded = (command) =>
    flowshed(words(command), { env: { NODE_OPTIONS: "--require ./loaded.cjs" } }).stderr;
  expect(loaded("--help")).toMatch(/^0 loaded\n$/);
  expect(loaded("sweep small.yaml")).toMatch(/\n0 loaded\n$/);
  expect(loaded(`worker --queue redis://127.0.0.1:${await closedPort()}`)).toMatch(/\n[1-9]\d+ loaded\n$/);
});
