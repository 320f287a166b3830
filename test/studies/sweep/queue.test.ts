import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadInput } from "../../../src/inputs/load.ts";
import { parseAddress } from "../../../src/studies/sweep/queue/address.ts";
import { unusable } from "../../../src/studies/sweep/queue/faults.ts";
import { HEARTBEAT } from "../../../src/studies/sweep/queue/shared-keys.ts";
import { runOnQueue } from "../../../src/studies/sweep/queue/submit.ts";
import { work } from "../../../src/studies/sweep/queue/work.ts";
import { planSweep } from "../../../src/studies/sweep/sweep.ts";
import { client, listen, queued, startRedis, until } from "./support.ts";

const planned = await planSweep(await loadInput("dozen", {}), [{ key: "seed", values: [1, 2, 3] }]);

/** Something that goes on until it is told to stop, in this process. */
function begin(url, action) {
  const controller = new AbortController();
  const notices = [];
  const notice = (text) => notices.push(text);
  const ended = action({ address: parseAddress(url), signal: controller.signal, notice });
  const stop = () => {
    controller.abort();
    return ended;
  };
  ended.catch(() => {});
  onTestFinished(() => stop().catch(() => {}));
  const count = (text) => notices.filter((said) => said.includes(text)).length;
  return { ended, stop, notices, says: (text, times = 1) => until(() => count(text) >= times) };
}

const worker = (url) => begin(url, (shared) => work({ ...shared, threads: 1, modules: new Map() }));

const sweep = (url, file = "results") =>
  begin(url, async (shared) => {
    const runs = [];
    for await (const { run } of runOnQueue(planned, [0, 1, 2], { ...shared, file })) runs.push(run);
    return runs.sort();
  });

async function server(context) {
  const { url, port } = await startRedis(context);
  const redis = client(url);
  return {
    url,
    redis,
    /** The URL of a user with these rules. */
    async userWith(rules) {
      await redis.acl("SETUSER", "guest", "on", ">secret", ...rules.split(" "));
      return `redis://guest:secret@127.0.0.1:${port}`;
    },
  };
}

describe("a Redis user", () => {
  test("with the rules that the remedy gives can sweep and work, and leaves no key", async (context) => {
    const { redis, userWith } = await server(context);
    const url = await userWith("~flowshed:* +@all -@dangerous +info");
    const working = worker(url);
    expect(await sweep(url).ended).toEqual([0, 1, 2]);
    await working.stop();
    expect(working.notices.filter((text) => !/^Working| (started|done)\.$/.test(text))).toEqual([]);
    expect(await redis.keys("*")).toEqual([]);
  });

  test.for(["~* +@all -info", "~other:* +@all", "~* +@all -@scripting"])(
    "with %s is refused",
    async (rules, context) => {
      const url = await (await server(context)).userWith(rules);
      for (const { ended } of [worker(url), sweep(url)])
        await expect(ended).rejects.toThrow(/NOPERM.*\n.*\+info/);
    },
  );

  test("who loses the keys in mid-shift stops the worker", async (context) => {
    const { userWith } = await server(context);
    const working = worker(await userWith("~* +@all"));
    await working.says("Working for");
    await userWith("resetkeys");
    await expect(working.ended).rejects.toThrow(/\+info/);
  });
});

test("with memory full, a worker says so once and rests, and takes runs when there is room", async (context) => {
  const { url, redis } = await server(context);
  const sweeping = sweep(url);
  await queued(redis);
  await redis.config("SET", "maxmemory", "1");
  const working = worker(url);
  await working.says("Raise Redis's maxmemory");
  await sleep(1000);
  expect(Number(/errorstat_OOM:count=(\d+)/.exec(await redis.info("errorstats"))[1])).toBeLessThan(30);
  await redis.config("SET", "maxmemory", "0");
  expect(await sweeping.ended).toEqual([0, 1, 2]);
  expect(working.notices.filter((text) => text.includes("OOM"))).toHaveLength(1);
});

test("a sweep's keys all expire, and one that is stopped takes its own away and no other's", async (context) => {
  const { url, redis } = await server(context);
  await redis.config("SET", "maxmemory-policy", "allkeys-lru");
  const [first, second] = [sweep(url, "first"), sweep(url, "second")];
  const waiting = async () => redis.llen((await redis.keys("*:wait"))[0] ?? "");
  const lasting = async () =>
    (await Promise.all((await redis.keys("*")).map((key) => redis.ttl(key)))).includes(-1);
  await until(async () => (await waiting()) === 6 && !(await lasting()));
  await first.stop();
  expect(await waiting()).toBe(3);
  await second.stop();
  expect(await redis.keys("*")).toEqual([]);
  expect(first.notices[0]).toContain("Set it to noeviction");
});

test("a sweep says again that it is waiting, when its workers have left", async (context) => {
  const { url, redis } = await server(context);
  // The sweep's patience runs out ten times as fast.
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => 10 * now());
  onTestFinished(() => clock.mockRestore());
  const sweeping = sweep(url);
  await sweeping.says("Waiting for workers");
  // A worker that is killed leaves only this, for a moment.
  await redis.set(HEARTBEAT, "", "PX", 500);
  await sweeping.says("Waiting for workers", 2);
  expect(sweeping.notices).toHaveLength(2);
});

test("a sweep queues again the runs that Redis has lost, whichever keys went", async (context) => {
  const { url, redis } = await server(context);
  const sweeping = sweep(url);
  await until(async () => (await redis.keys("*-2")).length > 0);
  await redis.del(await redis.keys("*:wait"));
  await queued(redis);
  await redis.del(await redis.keys("*-1"));
  worker(url);
  expect(await sweeping.ended).toEqual([0, 1, 2]);
});

test("a server that accepts a connection and says nothing is given up on", async () => {
  const url = `redis://127.0.0.1:${(await listen()).port}`;
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const attempts = [worker(url), sweep(url)];
  await vi.advanceTimersByTimeAsync(4000);
  for (const { ended } of attempts) await expect(ended).rejects.toThrow("no answer within 4 s");
});

test.for([
  ["DEPTH_ZERO_SELF_SIGNED_CERT", "self-signed certificate", "NODE_EXTRA_CA_CERTS"],
  ["UNABLE_TO_VERIFY_LEAF_SIGNATURE", "unable to verify the first certificate", "NODE_EXTRA_CA_CERTS"],
  ["ERR_TLS_CERT_ALTNAME_INVALID", "Hostname/IP does not match certificate's altnames", "host name"],
  ["CERT_HAS_EXPIRED", "certificate has expired", "Renew"],
  ["ECONNREFUSED", "connect ECONNREFUSED", "Check the address"],
])("%s has its own remedy", ([code, message, remedy]) => {
  const error = Object.assign(new Error(message), { code });
  expect(unusable(error, parseAddress("rediss://127.0.0.1")).remedy).toContain(remedy);
});
