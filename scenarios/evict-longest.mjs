// A policy of one's own: serve the shortest job first, and when a queue grows long, evict its longest.
//
//   flowshed compare heavy-tails --policies greedy,b,./evict-longest.mjs

const LONG_QUEUE = 3;
const BUDGET = 0.05;

const least = (items, cost) => items.reduce((best, item) => (cost(item) < cost(best) ? item : best));

/** @type {import("flowshed").Policy} */
export default {
  name: "evict-longest",

  // Go where the job would finish soonest, waiting only for shorter jobs.
  dispatch(job, candidates) {
    return least(candidates, ({ jobs, speed }) => {
      const own = job.size / speed;
      return jobs.reduce((time, { remaining }) => (remaining <= own ? time + remaining : time), own);
    });
  },

  serve(jobs) {
    return least(jobs, (job) => job.remaining);
  },

  reject(job, machine, { arrivedWeight, rejectedWeight }) {
    if (machine.count < LONG_QUEUE) return false;
    const longest = least([job, ...machine.jobs], ({ remaining }) => -remaining);
    return rejectedWeight + longest.weight <= BUDGET * arrivedWeight && longest;
  },
};
