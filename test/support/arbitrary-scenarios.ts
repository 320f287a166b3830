import fc from "fast-check";
import { BASELINES } from "../../machines/policies.ts";

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const defined = (record) =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));

const lowered = {
  epsilon: fc.constantFrom(0.5, 0.25, 0.125),
  alpha: maybe(0.125, 0.25, 0.5, 1, 2),
  beta: maybe(2, 3, 4),
  growth: maybe(1.5, 2, 4),
  tolerance: maybe(0.25, 0.5, 1, 2),
  quantum: maybe(undefined, 1, 3),
};

export const policyA = fc
  .oneof(
    { weight: 4, arbitrary: fc.record({ name: fc.constant("a"), ...lowered }) },
    {
      weight: 1,
      arbitrary: fc.record({ name: fc.constant("a"), epsilon: fc.constantFrom(0.02, 0.04, 0.1) }),
    },
  )
  .map(defined);

export const policyB = fc
  .tuple(policyA, maybe(0.125, 0.25, 1, 4), maybe("densest"), maybe(true))
  .map(([policy, patience, serve, standIns]) => defined({ ...policy, name: "b", patience, serve, standIns }));

export const baseline = fc
  .record({
    name: fc.constantFrom(...BASELINES),
    serve: maybe("densest"),
    cap: maybe(2, 5),
    timeout: maybe(9, 60),
  })
  .map(defined);

/** Whole numbers throughout. One cluster in four is large enough for dispatch to use its tournaments. */
export function scenarios(policy) {
  const machines = fc.oneof(
    { weight: 3, arbitrary: fc.integer({ min: 1, max: 4 }) },
    { weight: 1, arbitrary: fc.integer({ min: 17, max: 24 }) },
  );
  return fc.tuple(machines, fc.constantFrom(0, 2, 8, 40)).chain(([count, longestGap]) => {
    const machine = fc.integer({ min: 0, max: count - 1 });
    const job = fc.record({
      gap: fc.integer({ min: 0, max: count > 4 ? Math.min(longestGap, 1) : longestGap }),
      size: fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 60 })),
      weight: fc.constantFrom(1, 1, 1, 2, 8, 0.5, 0),
      machines: fc.option(fc.uniqueArray(machine, { minLength: 1, maxLength: 3 }), {
        nil: undefined,
        freq: 2,
      }),
    });
    return fc.record({
      machines: fc.constant(count),
      resolution: fc.constant(1),
      norm: fc.constantFrom(1, 1, 2, 3.5),
      policy,
      workload: fc.array(job, { maxLength: count > 4 ? 200 : 70, size: "max" }).map((list) => {
        let release = 0;
        const jobs = list.map(({ gap, ...rest }) => {
          release += gap;
          return { release, ...rest };
        });
        return { jobs };
      }),
    });
  });
}

/** `b` with stand-ins, on busy machines and with few classes, since elsewhere a stand-in is rare. */
export const behindPlan = fc
  .tuple(
    policyB,
    fc.constantFrom(4, 16),
    fc.integer({ min: 1, max: 2 }),
    fc.array(fc.tuple(fc.nat(3), fc.constantFrom(1, 2, 2, 3, 3, 4, 9), fc.constantFrom(1, 1, 1, 2)), {
      minLength: 40,
      maxLength: 80,
    }),
  )
  .map(([policy, beta, machines, list]) => {
    let release = 0;
    const jobs = list.map(([gap, size, weight]) => {
      release += gap;
      return { release, size, weight };
    });
    return { machines, resolution: 1, policy: { ...policy, beta, standIns: true }, workload: { jobs } };
  });

/** Any scenario, with speeds and outages. */
export function imperfect(arbitrary) {
  const outage = fc.oneof(
    fc
      .tuple(fc.nat(100), fc.integer({ min: 1, max: 50 }))
      .map(([from, length]) => ({ from, to: from + length })),
    fc.constant({ machines: [0], mttf: 20, mttr: 6 }),
  );
  return fc
    .tuple(arbitrary, fc.constantFrom(0.5, 1, 3), fc.array(outage, { maxLength: 3 }))
    .map(([{ machines, ...rest }, speed, outages]) => {
      const groups = [{ name: "odd", count: 1, speed }];
      if (machines > 1) groups.push({ name: "plain", count: machines - 1, speed: 1 });
      return { ...rest, groups, outages };
    });
}
