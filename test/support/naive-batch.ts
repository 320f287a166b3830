// The batch rules again, for one partition: tick by tick, with lists and scans, sharing nothing with the engine.

/** Jobs are in order of arrival, with whole-number times. Returns each one's start, processors and fate. */
export function naiveBatch(machines, policy, specs) {
  const { name, order, backfill, times, cap = Infinity, timeout = Infinity } = policy;
  const jobs = specs.map(({ release, size, requested = 0, processors = 1 }) => {
    return { release, size, processors, requested: times === "exact" ? size : Math.max(size, requested) };
  });
  const holder = Array(machines).fill(undefined);
  let [queue, running, now] = [[], [], 0];

  const free = () => holder.filter((job) => !job).length;
  const shortestFirst = (list) => list.toSorted((a, b) => a.requested - b.requested);
  const inOrder = () => (order === "shortest" && name !== "conservative" ? shortestFirst(queue) : [...queue]);

  function start(job) {
    job.start = now;
    job.machines = [...holder.keys()].filter((machine) => !holder[machine]).slice(0, job.processors);
    for (const machine of job.machines) holder[machine] = job;
    queue = queue.filter((other) => other !== job);
    running.push(job);
  }

  function leave(job, fate) {
    Object.assign(job, { fate, end: now });
    for (const machine of job.machines ?? []) holder[machine] = undefined;
    queue = queue.filter((other) => other !== job);
    running = running.filter((other) => other !== job);
  }

  function book(job) {
    const spans = [...running, ...queue].filter((other) => other !== job);
    const heldAt = (tick) =>
      spans.reduce((sum, other) => {
        const from = other.start ?? other.booking;
        return sum + (from <= tick && tick < from + other.requested ? other.processors : 0);
      }, 0);
    job.booking = now;
    for (let tick = now; tick < job.booking + job.requested; tick++) {
      if (heldAt(tick) + job.processors > machines) job.booking = tick + 1;
    }
  }

  function backfillBehind([head, ...others]) {
    const freeAt = (tick) =>
      running.reduce((sum, job) => sum + (job.start + job.requested <= tick ? job.processors : 0), free());
    let shadow = now;
    while (freeAt(shadow) < head.processors) shadow++;
    let extra = freeAt(shadow) - head.processors;
    for (const job of backfill === "shortest" ? shortestFirst(others) : others) {
      const endsInTime = now + job.requested <= shadow;
      if (job.processors > free() || !(endsInTime || job.processors <= extra)) continue;
      if (!endsInTime) extra -= job.processors;
      start(job);
    }
  }

  for (; jobs.some((job) => !job.fate); now++) {
    const before = running.length + queue.length;
    for (const job of running) if (job.start + job.size === now) leave(job, "completed");
    for (const job of [...running, ...queue]) if (job.release + timeout === now) leave(job, "timed-out");
    if (name === "conservative" && running.length + queue.length < before) queue.forEach(book);
    for (const job of jobs.filter(({ release }) => release === now)) {
      if (queue.length >= cap) leave(job, "queue-cap");
      else queue.push(job);
      if (name === "conservative" && !job.fate) book(job);
    }
    if (name === "conservative") queue.filter((job) => job.booking === now).forEach(start);
    else while (queue.length > 0 && inOrder()[0].processors <= free()) start(inOrder()[0]);
    if (name === "easy" && queue.length > 0) backfillBehind(inOrder());
  }
  return jobs.map(({ start, machines, fate, end }) => ({ start, machines, fate, end }));
}
