import fc from "fast-check";
import { batchScenario, defined, maybe } from "./arbitrary-batch.ts";

const policy = fc
  .record({
    name: fc.constantFrom("fcfs", "easy", "easy", "easy"),
    order: maybe("shortest", "fair-share", "fair-share"),
    halfLife: fc.constantFrom(3, 16),
    period: fc.constantFrom(1, 4, 16),
    backfill: maybe("shortest"),
    times: maybe(undefined, "exact"),
    cap: maybe(undefined, undefined, undefined, 8),
    timeout: maybe(undefined, undefined, undefined, 30),
  })
  .map(defined);

const window = fc
  .tuple(fc.nat(70), fc.integer({ min: 1, max: 25 }))
  .map(([from, long]) => ({ from, to: from + long }));
const anyWindow = fc.oneof(
  fc.constant({}),
  window,
  window.map(({ from }) => ({ from })),
  window.map(({ to }) => ({ to })),
);
const merged = (...parts) => fc.tuple(...parts).map((drawn) => Object.assign({}, ...drawn));
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 3 });

const limit = merged(
  fc.constantFrom({ user: "*" }, { user: "u1" }, { user: "" }, { queue: "*" }, { queue: "long" }),
  fc.constantFrom({ jobs: 1 }, { jobs: 2 }, { processors: 3 }, { gpus: 1 }, { jobs: 3, processors: 6 }),
  anyWindow,
);

/** A crowded partition with every kind of site rule, at times that often coincide. */
export const siteScenario = batchScenario(policy).chain(({ machines, workload: { jobs }, ...rest }) => {
  const fields = fc.record({
    gpus: maybe(1, 2, 3),
    queue: maybe("short", "long"),
    delay: maybe(undefined, 2, 9),
  });
  const site = fc.record({
    limits: few(limit),
    capacity: few(merged(window, fc.record({ processors: fc.nat(machines + 1) }))),
    maintenance: few(window),
    holds: fc.constantFrom([], [], [0, 0, 3, 7]),
  });
  const extras = fc.array(fields, { minLength: jobs.length, maxLength: jobs.length });
  return fc.tuple(maybe(3, 4, 6), site, extras).map(([gpus, site, extras]) => {
    const listed = extras.map(({ delay, ...extra }, i) =>
      defined({ ...jobs[i], ...extra, eligible: delay && jobs[i].release + delay }),
    );
    const isKnown = (kind, name = "*") =>
      ["*", ""].includes(name) || listed.some((job) => job[kind] === name);
    const limits = site.limits.filter(({ user, queue }) => isKnown("user", user) && isKnown("queue", queue));
    return defined({ ...rest, machines, gpus, site: { ...site, limits }, workload: { jobs: listed } });
  });
});
