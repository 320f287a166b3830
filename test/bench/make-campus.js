// Prints scenarios/campus.swf: node test/bench/make-campus.js > scenarios/campus.swf
import { filter, lastValueFrom, toArray } from "rxjs";
import { simulate } from "../../dist/lib/index.js";

const PROCESSORS = 128;
const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const LIMITS = [15 * MINUTE, HOUR, 4 * HOUR, 12 * HOUR, DAY, 2 * DAY];

/** Users who submit alike: how many, their jobs a day, a job's mean run time, and the widths that they ask for. */
const HABITS = [
  { users: 9, daily: 45, mean: 10 * MINUTE, widths: [1, 1, 2, 4, 8] },
  { users: 8, daily: 30, mean: 2.5 * HOUR, widths: [1, 4, 8, 8, 16] },
  { users: 5, daily: 9, mean: 4 * HOUR, widths: [16, 16, 32, 32] },
  { users: 2, daily: 1.5, mean: 7 * HOUR, widths: [48, 64, 96] },
];

function eventsOf(scenario, type) {
  const events = simulate({ machines: PROCESSORS, unit: "s", resolution: 1, ...scenario });
  return lastValueFrom(
    events.pipe(
      filter((event) => event.type === type),
      toArray(),
    ),
  );
}

const jobs = [];
let firstUser = 1;
for (const [seed, { users, daily, mean, widths }] of HABITS.entries()) {
  const generate = {
    duration: 30 * DAY,
    arrivals: { process: "daily", rate: daily / DAY },
    size: { distribution: "log-normal", mean, sigma: 1.2 },
    processors: { distribution: "choice", values: widths },
    user: Object.fromEntries(Array.from({ length: users }, (_, i) => [firstUser + i, 1 / (i + 1)])),
  };
  firstUser += users;
  for (const arrival of await eventsOf({ seed, policy: "fcfs", workload: { generate } }, "job.arrived")) {
    const { time: release, processors = 1, user } = arrival;
    const requested = LIMITS.find((limit) => limit >= 1.5 * arrival.size) ?? LIMITS.at(-1);
    jobs.push({ release, size: Math.min(arrival.size, requested), processors, requested, user });
  }
}
jobs.sort((a, b) => a.release - b.release);

// As in a real record, the scheduler is not quite the model, a few processors are down, and a launch takes time.
const starts = await eventsOf(
  { machines: PROCESSORS - 4, policy: "conservative", workload: { jobs } },
  "job.allocated",
);
const waits = new Map(starts.map(({ job, time }) => [job, time + 20 - jobs[job].release]));

console.log(`; A made-up month of a small batch cluster, as a trace with users, processors and waits.
;
; Nothing here was measured. The jobs are generated. The waits are simulated: the policy conservative
; on 4 processors fewer, and 20 s to launch a job.
; Version: 2.2
; MaxProcs: ${PROCESSORS}`);
for (const [i, { release, size, processors, requested, user }] of jobs.entries()) {
  console.log(
    `${i + 1} ${release} ${waits.get(i)} ${size} ${processors} -1 -1 ${processors} ${requested} -1 1 ${user} -1 -1 -1 -1 -1 -1`,
  );
}
