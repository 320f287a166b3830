// The causes of recorded waits again, tick by tick, with lists and scans.

const sum = (list, of) => list.reduce((total, item) => total + of(item), 0);
const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);

/**
 * Jobs have whole times that count from the first release: release, eligible, start and end. It returns each job's
 * ticks of waiting by cause, and the stalls.
 */
export function naiveCauses(jobs, processors, gpus, wholeDay) {
  const day = Math.min(wholeDay, Math.ceil((Math.max(...jobs.map((job) => job.release)) + 1) / 3));
  const long = day / 24;
  const ticks = range(0, Math.max(...jobs.map((job) => job.end)));
  const moments = ticks.map((time) => {
    const running = jobs.filter((job) => job.start <= time && time < job.end);
    const waiting = jobs.filter((job) => Math.max(job.release, job.eligible) <= time && time < job.start);
    const hasGpus = (job) => job.gpus === 0 || job.gpus <= gpus - sum(running, (other) => other.gpus);
    const busy = sum(running, (job) => job.processors);
    const narrow = Math.min(...waiting.filter(hasGpus).map((job) => job.processors));
    return { time, running, waiting, hasGpus, busy, narrow };
  });
  const sameDay = (time) => moments.slice(time - (time % day), time - (time % day) + day);
  const capacities = ticks.map((time) =>
    Math.max(
      1,
      ...sameDay(time).flatMap(({ busy, narrow }) => [busy, Math.min(processors, busy + narrow - 1)]),
    ),
  );

  const starts = [...new Set([0, ...jobs.map((job) => job.start)])].sort((a, b) => a - b);
  const isIdle = ({ busy, narrow }) => 2 * busy <= processors && narrow <= processors - busy;
  const stalls = starts
    .slice(1)
    .map((to, i) => ({ from: starts[i] + 1, to }))
    .filter(({ from, to }) => from < to && moments.slice(from - 1, to).filter(isIdle).length >= long);
  const hasRoom = (job, { time, hasGpus, busy }) =>
    !stalls.some(({ from, to }) => from <= time && time < to) &&
    hasGpus(job) &&
    job.processors <= capacities[time] - busy;

  function isBlocked(job, key, { time, running }) {
    const own = (list) => list.filter((other) => other[key] === job[key]);
    const width = (list) => sum(own(list), (other) => other.processors);
    if (key === "queue" && own(jobs).length === jobs.length) return false;
    const today = sameDay(time);
    if (today.filter((moment) => own(moment.waiting).some((one) => hasRoom(one, moment))).length < long)
      return false;
    return (
      own(running).length > 0 &&
      (today.every((moment) => own(running).length + 1 > own(moment.running).length) ||
        today.every((moment) => width(running) + job.processors > width(moment.running)))
    );
  }

  function causeAt(job, moment) {
    if (moment.time < job.eligible) return "held";
    if (job.processors > Math.max(processors, capacities[moment.time]) - moment.busy) return "full";
    if (!moment.hasGpus(job)) return "gpus";
    if (!hasRoom(job, moment)) return "unavailable";
    return isBlocked(job, "user", moment) || isBlocked(job, "queue", moment) ? "limited" : "unexplained";
  }

  const causes = jobs.map((job) =>
    moments.slice(job.release, job.start).map((moment) => causeAt(job, moment)),
  );
  return { causes, stalls };
}
