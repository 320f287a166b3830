import { exponential, seededRandom } from "../../src/base/random.ts";
import { readInput } from "../../src/inputs/read-input.ts";
import { sourceOf } from "../workload/traces/support.ts";

const START = Date.UTC(2026, 2, 2, 10) / 1000;

/** What servers, each with a queue of its own, do with random requests. `rate` may follow the time. */
export function served({
  servers = 4,
  slots = 4,
  balancer = "round-robin",
  seconds = 60,
  rate = (_time: number): number => 64,
  size = (random): number => exponential(random, 0.2),
}) {
  const random = seededRandom(7, "requests");
  const free = Array.from({ length: servers }, () => Array(slots).fill(0));
  const requests = [];
  for (let release = 0; release < seconds; release += exponential(random, 1 / rate(release))) {
    const recent =
      balancer === "shortest-queue" ? requests.slice(-200).filter(({ end }) => end > release) : [];
    const held = free.map((_, one) => recent.filter(({ server }) => server === one).length);
    const server =
      balancer === "random"
        ? Math.floor(random() * servers)
        : balancer === "round-robin"
          ? requests.length % servers
          : held.indexOf(Math.min(...held));
    const start = Math.max(release, Math.min(...free[server]));
    const end = start + Math.max(size(random), 0.002);
    free[server][free[server].indexOf(Math.min(...free[server]))] = end;
    requests.push({ release, start, end, server });
  }
  return requests.sort((a, b) => a.end - b.end);
}

/** nginx's log of those requests, which it stamps as they end. */
export function nginxLog(requests, { wholeSeconds = false, namesServers = true } = {}) {
  const line = ({ release, end, server }) => {
    const stamp = new Date((START + end) * 1000).toISOString();
    const time = wholeSeconds ? `02/Mar/2026:${stamp.slice(11, 19)} +0000` : stamp;
    const upstream = namesServers ? ` 10.0.0.${server + 1}:8000` : "";
    return `192.0.2.1 - - [${time}] "GET / HTTP/1.1" 200 512 "-" "cli/1" ${(end - release).toFixed(3)}${upstream}\n`;
  };
  return requests.map(line).join("");
}

export const inputOf = (text: string | Uint8Array, trace = {}) => readInput(sourceOf(text), { trace });
