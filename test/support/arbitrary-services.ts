import fc from "fast-check";
import { imperfect, scenarios } from "./arbitrary-scenarios.ts";

const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);

function servicePolicy(names) {
  return fc
    .record({
      name: fc.constantFrom(...names),
      serve: fc.constantFrom("fifo", "lifo", "heaviest", "codel", "codel"),
      target: fc.constantFrom(1, 4),
      interval: fc.constantFrom(3, 10),
      cap: maybe(2, 6),
      maxWait: maybe(3, 9, 30),
      timeout: maybe(9, 60),
    })
    .map((keys) => Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)));
}

const anywhere = ({ workload, ...rest }) => ({
  ...rest,
  workload: { jobs: workload.jobs.map(({ machines: _, ...job }) => job) },
});

/** Services with whole times and many ties. Those with a queue at each server may have speeds and outages. */
export function services(placements = ["round-robin", "shortest-queue"]) {
  const own = scenarios(servicePolicy(placements));
  const shared = scenarios(servicePolicy(["shared-queue"])).map(anywhere);
  return fc
    .tuple(fc.oneof(own, imperfect(own), shared), fc.integer({ min: 1, max: 3 }))
    .map(([scenario, slots]) => ({ ...scenario, slots }));
}
