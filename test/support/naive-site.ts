// fcfs and easy under site rules again: tick by tick, with lists and scans, sharing nothing with the engine.

/**
 * Jobs are in order of arrival, with whole-number times, and `holds` has the hold that each one drew. Returns each
 * one's start and fate.
 */
export function naiveSite({ machines, gpus, site, policy, workload }, holds) {
  const { name, order, backfill, times, halfLife, period, cap = Infinity, timeout = Infinity } = policy;
  const { limits = [], capacity: capacities = [], maintenance = [] } = site ?? {};
  const jobs = workload.jobs.map((spec, i) => ({
    ...spec,
    processors: spec.processors ?? 1,
    gpus: gpus === undefined ? 0 : (spec.gpus ?? 0),
    requested: times === "exact" ? spec.size : Math.max(spec.size, spec.requested ?? 0),
    joins: Math.max(spec.release, spec.eligible ?? 0) + holds[i],
  }));
  let [held, queue, running, now] = [[], [], [], 0];
  const [usage, used] = [new Map(), new Map()];

  const holdsNow = ({ from = -Infinity, to = Infinity }) => from <= now && now < to;
  const total = (list, measure) =>
    list.reduce((sum, job) => sum + (measure === "jobs" ? 1 : job[measure]), 0);
  const sortedBy = (list, key) => list.toSorted((a, b) => key(a) - key(b));

  function capacity() {
    const stated = capacities.filter(holdsNow).map(({ processors }) => processors);
    return stated.length > 0 ? Math.min(...stated) : machines;
  }

  /** The processors and GPUs that would be left if the job ran beside these others. */
  const spare = (job, others) => [
    capacity() - total(others, "processors") - Math.min(job.processors, capacity()),
    (gpus ?? 0) - total(others, "gpus") - job.gpus,
  ];
  const fits = (job, others = running) => spare(job, others).every((left) => left >= 0);

  function exceeds(job, limit) {
    const kind = "user" in limit ? "user" : "queue";
    if (limit[kind] !== "*" && limit[kind] !== (job[kind] ?? "")) return false;
    const group = running.filter((other) => other[kind] === job[kind]);
    const isOver = (measure) => total([...group, job], measure) > limit[measure];
    return group.length > 0 && ["jobs", "processors", "gpus"].some(isOver);
  }

  const isBlocked = (job) =>
    maintenance.some(({ from = -Infinity, to }) => now < to && from < now + job.requested) ||
    limits.some((limit) => holdsNow(limit) && exceeds(job, limit));

  function start(job) {
    job.start = now;
    queue = queue.filter((other) => other !== job);
    running.push(job);
  }

  function leave(job, fate) {
    Object.assign(job, { fate, end: now });
    [held, queue, running] = [held, queue, running].map((list) => list.filter((other) => other !== job));
  }

  function pass() {
    const keys = { shortest: (job) => job.requested, "fair-share": (job) => usage.get(job.user) ?? 0 };
    const others = sortedBy(queue, keys[order] ?? (() => 0));
    let head: (typeof jobs)[number] | undefined;
    while (!head && others.length > 0) {
      const job = others.shift();
      if (isBlocked(job)) continue;
      if (fits(job)) start(job);
      else head = job;
    }
    if (!head || name === "fcfs") return;

    const runningAt = (tick) => running.filter((job) => job.start + job.requested > tick);
    let shadow = now;
    while (!fits(head, runningAt(shadow))) shadow++;
    let [extra, extraGpus] = spare(head, runningAt(shadow));
    for (const job of backfill === "shortest" ? sortedBy(others, keys.shortest) : others) {
      if (isBlocked(job) || !fits(job)) continue;
      if (now + job.requested > shadow) {
        if (job.processors > extra || job.gpus > extraGpus) continue;
        extra -= job.processors;
        extraGpus -= job.gpus;
      }
      start(job);
    }
  }

  for (; jobs.some((job) => !job.fate); now++) {
    const isUpdate =
      order === "fair-share" && now > jobs[0].release && (now - jobs[0].release) % period === 0;
    for (const user of isUpdate ? new Set(jobs.map((job) => job.user)) : []) {
      usage.set(user, (usage.get(user) ?? 0) * 0.5 ** (period / halfLife) + (used.get(user) ?? 0));
      used.delete(user);
    }

    const before = running.length + queue.length;
    for (const job of running) if (job.start + job.size === now) leave(job, "completed");
    for (const job of [...running, ...queue, ...held])
      if (job.release + timeout === now) leave(job, "timed-out");
    const hasLeft = running.length + queue.length < before;
    for (const job of jobs.filter(({ release }) => release === now)) {
      if (held.length + queue.length >= cap) leave(job, "queue-cap");
      else held.push(job);
    }
    const joining = held.filter(({ joins }) => joins === now);
    held = held.filter(({ joins }) => joins > now);
    queue.push(...joining);

    const isEdge = [...limits, ...capacities, ...maintenance].some(
      ({ from, to }) => from === now || to === now,
    );
    if ((hasLeft || joining.length > 0 || isEdge || isUpdate) && capacity() > 0) pass();
    for (const job of running) used.set(job.user, (used.get(job.user) ?? 0) + job.processors);
  }
  return jobs.map(({ start, fate, end }) => ({ start, fate, end }));
}
