import fc from "fast-check";

export const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);
export const defined = (record) =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));

const batchPolicy = fc
  .record({
    name: fc.constantFrom("fcfs", "easy", "easy", "conservative", "conservative"),
    order: maybe("shortest"),
    backfill: maybe("shortest"),
    times: maybe(undefined, "exact"),
    cap: maybe(undefined, undefined, 2, 8),
    timeout: maybe(undefined, undefined, 9, 30),
  })
  .map(defined);

/** One partition, crowded enough that jobs queue, tie and end early. */
export const batchScenario = (policy = batchPolicy) =>
  fc.integer({ min: 1, max: 12 }).chain((machines) => {
    const job = fc.record({
      gap: fc.constantFrom(0, 0, 0, 1, 2, 6),
      size: fc.integer({ min: 1, max: 9 }),
      requested: fc.option(fc.integer({ min: 1, max: 16 }), { nil: undefined }),
      processors: fc.oneof(fc.constant(1), fc.integer({ min: 1, max: machines })),
      user: maybe("u1", "u2"),
    });
    return fc.tuple(policy, fc.array(job, { maxLength: 40, size: "max" })).map(([policy, drawn]) => {
      let release = 0;
      const jobs = drawn.map(({ gap, ...job }) => {
        release += gap;
        return defined({ release, ...job });
      });
      return { machines, resolution: 1, policy, workload: { jobs } };
    });
  });
