import { expect, test } from "vitest";
import { Stage } from "../../machines/clock.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { eventsOf, ofType } from "../support/runs.ts";

/** The best of all machines, by a walk through every queue. */
function cheapest({ dispatcher, now }, { sizeTicks, weight }) {
  const bids = dispatcher.cluster.speeds.map((_, i) => {
    const machine = dispatcher.cluster.machine(i);
    const { real, number, up } = machine;
    const ticks = machine.serviceTicks(sizeTicks);
    let cost = weight * ticks;
    for (const task of real.discipline.list()) {
      const remaining = task.remainingTicks - (task === real.running ? real.ticksSinceUpdate(now) : 0);
      cost += Math.min(weight * remaining, task.weight * ticks);
    }
    return { number, up, cost, busy: Math.sign(real.count) };
  });
  return bids.sort((a, b) => b.up - a.up || a.cost - b.cost || a.busy - b.busy)[0];
}

const twoSpeeds = [
  { name: "fast", count: 20, speed: 2 },
  { name: "slow", count: 20, speed: 1 },
];

// The weights are exact in binary, so that the order of a sum cannot decide a tie.
test.for([
  { name: "sizes that tie", size: { distribution: "uniform", min: 1, max: 5 }, weights: [1] },
  { name: "whole weights", weights: [1, 2, 7] },
  { name: "fractional weights", weights: [0.25, 1, 1.5] },
  { name: "speeds", weights: [1, 3], cluster: { groups: twoSpeeds } },
  {
    name: "outages and timeouts",
    weights: [1],
    cluster: { machines: 40, outages: [{ mttf: 200, mttr: 50 }] },
    timeout: 300,
  },
])("greedy rules out no machine that would win, with $name", (variant) => {
  const {
    size = { distribution: "exponential", mean: 50 },
    weights,
    cluster = { machines: 40 },
    timeout,
  } = variant;
  const generate = { count: 600, arrivals: { process: "poisson", load: 3 }, size };
  const events = eventsOf({
    ...cluster,
    resolution: 1,
    policy: { name: "greedy", timeout },
    workload: { generate },
  });

  let dispatched: object;
  const simulation = new Simulation(events[0].setup, (event) => {
    if (event.type === "job.dispatched") dispatched = [event.machine, event.cost];
  });
  for (const { job: index, time, size: sizeTicks } of ofType(events, "job.arrived")) {
    const job = { index, releaseTicks: time, sizeTicks, weight: weights[index % weights.length] };
    while (simulation.fireBefore(time, Stage.arrival));
    simulation.now = time;
    const { number, cost } = cheapest(simulation, job);
    simulation.step(job);
    expect(dispatched).toEqual([number, cost]);
  }
});

test("it keeps track of machines that are made after it began to rule them out", () => {
  const groups = [
    { name: "early", count: 20, speed: 1 },
    { name: "late", count: 20, speed: 1 },
  ];
  const jobs = Array.from({ length: 200 }, (_, i) => ({
    release: i,
    size: 100 + ((37 * i) % 101),
    machines: i < 60 ? "early" : "late",
  }));
  const choices = (cluster) =>
    ofType(eventsOf({ groups: cluster, policy: "greedy", workload: { jobs } }), "job.dispatched");
  expect(choices([...groups, { name: "unused", count: 20_000, speed: 1 }])).toEqual(choices(groups));
});
