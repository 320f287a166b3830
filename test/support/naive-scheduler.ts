// Policies a and b once more, as plainly as they can be written: one tick at a time, with lists and scans.
// It shares nothing with the engine. It needs a resolution of 1.

const power = (base, k) => (k < 0 ? 1 / power(base, -k) : k === 0 ? 1 : power(base, k - 1) * base);
const sum = (list, of) => list.reduce((total, item) => total + of(item), 0);
const weightOf = (jobs) => sum(jobs, (job) => job.weight);

/** The item with the least list of keys; the earlier on a tie. */
function least(items, keysOf) {
  const isLess = (a, b) => {
    const at = a.findIndex((key, i) => key !== b[i]);
    return at >= 0 && a[at] < b[at];
  };
  return items.reduce((best, item) => (isLess(keysOf(item), keysOf(best)) ? item : best), items[0]);
}

function floorLog(base, x) {
  let k = -40;
  while (power(base, k + 1) <= x) k++;
  return k;
}

export function naiveSchedule(scenario, policy) {
  const { alpha, beta, growth, tolerance, patience, quantum = Infinity } = policy;
  const n = 1 / policy.epsilon;
  const isB = policy.name === "b";
  const machines = Array.from({ length: scenario.machines }, (_, number) => ({ number, live: [], real: [] }));
  const jobs = scenario.workload.jobs.map((job) => ({ ...job, left: job.size, planned: job.size }));
  const [phases, stack] = [[], []];
  let [now, phase] = [0, undefined];

  const isBig = (job) => job.size * 2 * n >= power(growth, phase.level);
  const fit = (job) => floorLog(growth, job.size * 2 * n) + 1;
  const queue = (machine, k) => machine.live.filter((job) => job.class === k);
  const load = (machine, k) => sum(queue(machine, k), (job) => job.planned);
  const classes = (machine) => [...new Set(machine.live.map((job) => job.class))];
  const liveJobs = () => machines.flatMap((machine) => machine.live);

  function setLive(machine, live) {
    if (live.length === machine.live.length) return;
    machine.live = live;
    pick(machine);
  }
  function pick(machine) {
    const score = (k) => (k === Infinity ? 0 : load(machine, k) / power(beta, k));
    machine.class = least(classes(machine), (k) => [-score(k), k]);
    machine.pickedAt = now;
  }
  function finish(job, reason) {
    if (job.end !== undefined) return;
    Object.assign(job, { end: now, reason });
    if (job.on) job.on.real = job.on.real.filter((other) => other !== job);
  }
  const leave = (job) =>
    setLive(
      job.on,
      job.on.live.filter((other) => other !== job),
    );
  function reject(list, reason) {
    for (const job of list) {
      leave(job);
      finish(job, reason);
    }
  }

  function open(level, before) {
    const charged = [level, level - 1].includes(stack.at(-1)?.level) ? stack.at(-1) : undefined;
    const carried = liveJobs();
    const quota = (weightOf(carried) + weightOf(charged?.jobs ?? [])) * n;
    phase = { start: now, level, arrived: 0, rejected: 0, before, carried, charged, quota };
  }
  function end(ending, next) {
    phases.push({ start: phase.start, end: now, level: phase.level, ending });
    if (ending === "estimate-lowered") return open(next, phase.arrived);
    stack.push({ level: phase.level, jobs: liveJobs() });
    for (const machine of machines) setLive(machine, []);
    open(next, 0);
  }

  function dispatch(job) {
    if (isBig(job)) return "too-big";
    job.class = job.weight === 0 ? Infinity : floorLog(beta, job.size / job.weight);
    const eligible = machines.filter(({ number }) => job.machines?.includes(number) ?? true);
    const machine = least(eligible, (m) => [load(m, job.class), sum(m.real, (other) => other.left)]);
    const estimate = power(growth, phase.level);
    if (load(machine, job.class) + job.size >= alpha * estimate) return "queues-full";
    Object.assign(job, { on: machine, level: phase.level, expires: now + Math.ceil(patience * estimate) });
    machine.real.push(job);
    setLive(machine, [...machine.live, job]);
  }

  function lower() {
    const live = liveJobs();
    const carried = phase.carried.filter((job) => live.includes(job));
    const shelved = phase.charged ? stack.pop().jobs : [];
    reject(carried, "carried-over");
    reject(shelved, "shelved");
    const excess = [];
    for (const machine of machines) {
      for (const k of classes(machine)) {
        const kept = queue(machine, k);
        while (sum(kept, (job) => job.planned) > alpha * power(growth, phase.level - 1))
          excess.push(kept.pop());
      }
    }
    const isTooCostly = weightOf(excess) * n > tolerance * phase.arrived;
    const trimmed = isTooCostly ? [] : excess;
    reject(trimmed, "trimmed");
    if (isTooCostly) end("trim-too-costly", phase.level);
    else end("estimate-lowered", phase.level - 1);
    if (policy.standIns) rejectStandIns([...carried, ...shelved, ...trimmed]);
  }

  function rejectStandIns(dropped) {
    for (const job of jobs.filter((other) => dropped.includes(other) && other.reason === "")) {
      const standIn = job.on.real.find(
        (other) => other.class === job.class && other.weight <= job.weight && other.planned === 0,
      );
      if (standIn) finish(standIn, "stand-in");
    }
  }

  function arrive(job) {
    if (!phase) open(fit(job), 0);
    if (isBig(job) && phase.arrived <= job.weight * n) end("early-big-job", fit(job));
    phase.arrived += job.weight;
    const refusal = dispatch(job);
    if (refusal) {
      finish(job, refusal);
      phase.rejected += job.weight;
    }
    if (phase.rejected > 0 && phase.rejected * n >= tolerance * (phase.arrived + phase.before)) {
      end("too-many-rejections", phase.level + 1);
    } else if (phase.arrived > 0 && phase.arrived >= phase.quota) lower();
  }

  function realChoice(machine, planned) {
    if (!isB) return planned ?? machine.real[0];
    if (policy.serve === "densest") return least(machine.real, (job) => [job.left / job.weight]);
    const densest = Math.min(...machine.real.map((job) => job.class));
    const follows =
      planned && densest > planned.class - 2 && machine.real.some((job) => job.class === planned.class);
    const served = machine.real.filter((job) => job.class === (follows ? planned.class : densest));
    return least(served, (job) => [job.level]);
  }

  while (jobs.some((job) => job.end === undefined)) {
    for (const job of jobs) if (job.release === now) arrive(job);
    now++;
    for (const machine of machines) {
      const [planned] = queue(machine, machine.class);
      const real = realChoice(machine, planned);
      if (planned && --planned.planned === 0) leave(planned);
      if (real && --real.left === 0) finish(real, "");
      if (now - machine.pickedAt >= quantum) pick(machine);
      for (const job of machine.real) if (job.expires === now) finish(job, "expired");
    }
  }

  return { jobs: jobs.map(({ on, reason, end }) => ({ machine: on?.number ?? "", reason, end })), phases };
}
