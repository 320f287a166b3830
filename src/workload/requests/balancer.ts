import { Heap } from "../../../machines/heap.ts";
import type { Timeline } from "./timeline.ts";

/** This many requests, from the middle of the log, are enough to tell. */
const SAMPLE = 10_000;
/** Requests with the same stamp may be in the wrong order, so a rule need only hold for this share of them. */
const MOSTLY = 0.8;

/** The rule by which the log's requests were given to its servers, if their order plainly shows one. */
export function balancerIn({ servers, count, releases, ends, arrivals }: Timeline): string | undefined {
  const serverOf = new Int32Array(count).fill(-1);
  for (const [server, { requests }] of servers.entries())
    for (const request of requests) serverOf[request] = server;
  const named = Int32Array.from(serverOf.keys()).filter((request) => serverOf[request]! >= 0);
  const first = Math.max(0, (named.length - SAMPLE) >> 1);
  const order = named.sort((a, b) => releases[a]! - releases[b]! || a - b).subarray(first, first + SAMPLE);

  const held = servers.map(() => 0);
  const present = new Heap<number>((a, b) => ends[a]! < ends[b]!);
  let [inTurn, choices, toLeast] = [0, 0, 0];
  for (const [place, request] of order.entries()) {
    const server = serverOf[request]!;
    if (place < servers.length || server === serverOf[order[place - servers.length]!]) inTurn++;
    while (present.size > 0 && ends[present.first!]! <= arrivals[request]!)
      held[serverOf[present.shift()!]!]!--;
    const least = held.reduce((a, b) => Math.min(a, b));
    // Where most servers are equally free, any rule would pick one of them.
    if (held.filter((some) => some === least).length <= servers.length / 2) {
      choices++;
      if (held[server] === least) toLeast++;
    }
    held[server]!++;
    present.add(request);
  }
  if (inTurn >= MOSTLY * order.length) return "round-robin";
  return toLeast > MOSTLY * choices ? "shortest-queue" : undefined;
}
