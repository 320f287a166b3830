// The deterministic baselines as docs/policies.md words them: tick by tick, by sorting and summing.

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const densestFirst = (queue) =>
  queue.toSorted((a, b) => a.left / a.weight - b.left / b.weight || a.index - b.index);

/** Σ weight·completion of a queue that is left to run dry. */
function weightedCompletions(queue) {
  let time = 0;
  return sum(densestFirst(queue), ({ left, weight }) => {
    time += left;
    return weight * time;
  });
}

/** `machines` is a list of { speed, isUp(time) }, and a job's `machines` a list of numbers. */
export function naiveBaseline(policy, machines, jobs) {
  const { name, cap = Infinity, timeout = Infinity, budget } = policy;
  const isGreedy = name === "greedy" || name === "shed-largest";
  const queues = machines.map(() => []);
  const outcomes = [];
  const work = (machine) => sum(queues[machine], ({ left }) => left);
  let [turn, rejectedWeight] = [0, 0];

  function end(job, time, reason) {
    if (job.machine !== undefined) queues[job.machine].splice(queues[job.machine].indexOf(job), 1);
    if (reason) rejectedWeight += job.weight;
    outcomes[job.index] = { machine: job.machine, time, reason };
  }

  function place(job, time) {
    const up = job.machines.filter((machine) => machines[machine].isUp(time));
    const on = (machine) => ({
      ...job,
      machine,
      left: Math.max(1, Math.round(job.size / machines[machine].speed)),
    });
    const cost = (machine) => {
      const queue = queues[machine];
      if (isGreedy && job.weight === 0) return work(machine);
      if (isGreedy) return weightedCompletions([...queue, on(machine)]) - weightedCompletions(queue);
      if (name === "round-robin") return (machine - turn + machines.length) % machines.length;
      return name === "least-work" ? work(machine) : queue.length;
    };
    const [{ machine }] = (up.length > 0 ? up : job.machines)
      .map((machine) => ({ machine, cost: cost(machine), tie: Number(isGreedy && work(machine) > 0) }))
      .sort((a, b) => a.cost - b.cost || a.tie - b.tie || a.machine - b.machine);
    turn = (machine + 1) % machines.length;
    return on(machine);
  }

  function isShed({ index, size, weight }) {
    const seen = jobs.slice(0, index + 1);
    const fits = (part) => part === 0 || part / sum(seen, (job) => job.weight) <= budget;
    const larger = seen.filter((job) => job.size / job.weight > size / weight);
    return fits(sum(larger, (job) => job.weight) + weight) && fits(rejectedWeight + weight);
  }

  for (let time = 0, next = 0; next < jobs.length || queues.some((queue) => queue.length > 0); time++) {
    for (const job of queues.flat()) {
      if (job.left === 0) end(job, time);
      else if (time === job.release + timeout) end(job, time, "timed-out");
    }
    for (; jobs[next]?.release === time; next++) {
      const job = { ...jobs[next], index: next };
      const placed = place(job, time);
      if (name === "shed-largest" && isShed(job)) end(job, time, "largest");
      else if (queues[placed.machine].length >= cap) end(job, time, "queue-cap");
      else queues[placed.machine].push(placed);
    }
    for (const [machine, queue] of queues.entries()) {
      const [running] = isGreedy || policy.serve === "densest" ? densestFirst(queue) : queue;
      if (running && machines[machine].isUp(time)) running.left--;
    }
  }
  return outcomes;
}
