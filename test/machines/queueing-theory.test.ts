import { simulate, summarise } from "flowshed";
import { expect, test } from "vitest";

const SEEDS = 10;
const JOBS = 20_000;
/** For the models whose figure varies most from seed to seed. */
const MANY_JOBS = 40_000;
/** Student's t for a two-sided 99.9% interval, with 9 degrees of freedom. */
const T = 4.781;

const exponential = { distribution: "exponential", mean: 1 };
const meanFlow = ({ flow }) => flow.mean;

/** Pollaczek and Khinchine's mean flow, for sizes of mean 1. */
const mg1 = (load, secondMoment) => 1 + (load * secondMoment) / (2 * (1 - load));

const rejectedShare = ({ rejected }) => rejected.countShare;

/** The share of jobs that find every server busy, when none may wait. */
function erlangB(load, servers) {
  let blocking = 1;
  for (let k = 1; k <= servers; k++) blocking = (load * servers * blocking) / (k + load * servers * blocking);
  return blocking;
}

/** The mean flow, from Erlang's C formula for the share of jobs that wait. */
function mmc(load, servers) {
  const blocking = erlangB(load, servers);
  const waits = blocking / (1 - load * (1 - blocking));
  return 1 + waits / (servers * (1 - load));
}

/** Barrer's share of jobs that one server loses, when each leaves unless it starts within `patience`. */
function mm1d(load, patience) {
  const tail = load * Math.exp((load - 1) * patience);
  return ((1 - load) * tail) / (1 - load * tail);
}

/** Mitzenmacher's limit for many machines. */
const supermarket = (load) => [1, 2, 3, 4, 5, 6].reduce((sum, i) => sum + load ** (2 ** i - 2), 0);

test.each([
  { model: "M/M/1", load: 0.7, expected: 1 / (1 - 0.7) },
  { model: "M/D/1", load: 0.7, size: 1, expected: mg1(0.7, 1) },
  {
    model: "M/G/1 with log-normal sizes",
    load: 0.6,
    count: MANY_JOBS,
    size: { distribution: "log-normal", mean: 1, sigma: 0.9 },
    expected: mg1(0.6, Math.exp(0.81)),
  },
  { model: "M/M/4", load: 0.7, machines: 4, expected: mmc(0.7, 4) },
  { model: "M/M/20", load: 0.85, machines: 20, expected: mmc(0.85, 20) },
  { model: "four M/M/1 queues", policy: "random", load: 0.6, machines: 4, expected: 1 / (1 - 0.6) },
  {
    model: "the supermarket model",
    policy: "power-of-two",
    load: 0.5,
    machines: 60,
    expected: supermarket(0.5),
  },
  {
    model: "M/M/1/4, in the share that it turns away",
    policy: { name: "least-work", cap: 4 },
    load: 0.9,
    figure: rejectedShare,
    expected: ((1 - 0.9) * 0.9 ** 4) / (1 - 0.9 ** 5),
  },
  {
    model: "Erlang B, in the share that 8 slots turn away, even with log-normal sizes",
    policy: { name: "round-robin", cap: 8 },
    slots: 8,
    load: 0.9,
    size: { distribution: "log-normal", mean: 1, sigma: 0.9 },
    figure: rejectedShare,
    expected: erlangB(0.9, 8),
  },
  {
    model: "Erlang C, in the mean flow through 3 servers of 2 slots",
    policy: "shared-queue",
    machines: 3,
    slots: 2,
    load: 0.8,
    count: MANY_JOBS,
    expected: mmc(0.8, 6),
  },
  {
    model: "M/M/1+D, in the share that maxWait rejects",
    policy: { name: "round-robin", maxWait: 2 },
    load: 0.9,
    figure: rejectedShare,
    expected: mm1d(0.9, 2),
  },
])(
  "seeded runs match $model, within a 99.9% interval no wider than ±6%",
  async ({
    policy = "least-work",
    machines = 1,
    slots,
    load,
    count = JOBS,
    size = exponential,
    figure = meanFlow,
    expected,
  }) => {
    const workload = { generate: { count, arrivals: { process: "poisson", load }, size } };
    const values = [];
    for (let seed = 1; seed <= SEEDS; seed++) {
      values.push(figure(await summarise(simulate({ machines, slots, policy, seed, workload }))));
    }
    const mean = values.reduce((sum, value) => sum + value) / SEEDS;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (SEEDS - 1);
    const halfWidth = T * Math.sqrt(variance / SEEDS);
    expect(Math.abs(mean - expected)).toBeLessThan(halfWidth);
    expect(halfWidth).toBeLessThan(0.06 * expected);
  },
);
