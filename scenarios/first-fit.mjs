// A batch scheduler of one's own: start whatever fits, until some job has waited too long.
//
//   flowshed compare backfill --policies easy,./first-fit.mjs

/** A job that has waited this many times its request stops being overtaken. */
const PATIENCE = 2;

/** @type {import("flowshed").BatchScheduler} */
export default {
  name: "first-fit",

  schedule(queue, partition, { now }) {
    const started = [];
    let { free } = partition;
    for (const job of queue) {
      if (job.processors <= free) {
        started.push(job);
        free -= job.processors;
      } else if (now - job.release > PATIENCE * job.requested) {
        // Let processors gather for it.
        break;
      }
    }
    return started;
  },
};
