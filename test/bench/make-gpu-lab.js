// Prints scenarios/gpu-lab.txt: node test/bench/make-gpu-lab.js > scenarios/gpu-lab.txt
import { simulate } from "../../dist/lib/index.js";

const [PROCESSORS, GPUS] = [64, 8];
const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const LIMITS = [HOUR, 4 * HOUR, 12 * HOUR, DAY];
const FIRST_DAY = Date.UTC(2025, 2, 3) / 1000;
const SITE = {
  limits: [{ user: "*", jobs: 4 }],
  maintenance: [{ from: 15 * DAY + 6 * HOUR, to: 15 * DAY + 20 * HOUR }],
};

/** Users who submit alike: how many, their submissions a day, the jobs in each, and what those ask for. */
const HABITS = [
  { users: 5, queue: "gpu", daily: 12, copies: 1, mean: 4 * HOUR, widths: [2, 4, 4], gpus: [1, 1, 2, 4] },
  { users: 3, queue: "cpu", daily: 0.6, copies: 20, mean: HOUR, widths: [1, 2], gpus: [0] },
  { users: 4, queue: "cpu", daily: 11, copies: 1, mean: 3 * HOUR, widths: [4, 8, 16, 16, 32], gpus: [0] },
];

async function eventsOf(scenario, type) {
  const events = [];
  await simulate({
    machines: PROCESSORS,
    gpus: GPUS,
    unit: "s",
    resolution: 1,
    policy: "easy",
    ...scenario,
  }).forEach((event) => {
    if (event.type === type) events.push(event);
  });
  return events;
}

const jobs = [];
let firstUser = 1;
for (const [seed, { users, queue, daily, copies, mean, widths, gpus: counts }] of HABITS.entries()) {
  const generate = {
    duration: 28 * DAY,
    arrivals: { process: "daily", rate: daily / DAY },
    size: { distribution: "log-normal", mean, sigma: 0.8 },
    processors: { distribution: "choice", values: widths },
    user: Object.fromEntries(Array.from({ length: users }, (_, i) => [`u${firstUser + i}`, 1 / (i + 1)])),
  };
  firstUser += users;
  const arrivals = await eventsOf({ seed, workload: { generate } }, "job.arrived");
  for (const [i, { time: release, size, processors = 1, user }] of arrivals.entries()) {
    const requested = LIMITS.find((limit) => limit >= 1.5 * size) ?? LIMITS.at(-1);
    const gpus = counts[i % counts.length];
    for (let copy = 0; copy < copies; copy++)
      jobs.push({
        release,
        size: Math.min(size + copy * MINUTE, requested),
        processors,
        gpus,
        requested,
        user,
        queue,
      });
  }
}
jobs.sort((a, b) => a.release - b.release);

const starts = await eventsOf({ site: SITE, workload: { jobs } }, "job.allocated");
const startOf = new Map(starts.map(({ job, time }) => [job, time]));
const date = (time) => new Date(1000 * (FIRST_DAY + time)).toISOString().slice(0, 19);

console.log(`# A made-up month of a small GPU cluster, as Slurm's sacct prints it, whose waits have several causes.
#
# Nothing here was measured. The jobs are generated. The starts are simulated: the policy easy on ${PROCESSORS} processors
# and ${GPUS} GPUs, with at most ${SITE.limits[0].jobs} running jobs for each user, and a maintenance on 18 March from 06:00 to 20:00.
JobID|User|Partition|Submit|Start|ElapsedRaw|TimelimitRaw|NCPUS|AllocTRES|State`);
for (const [i, { release, size, processors, gpus, requested, user, queue }] of jobs.entries()) {
  const resources = `cpu=${processors}${gpus > 0 ? `,gres/gpu=${gpus}` : ""}`;
  const times = [date(release), date(startOf.get(i)), size, requested / MINUTE];
  console.log([i + 1, user, queue, ...times, processors, resources, "COMPLETED"].join("|"));
}
