/** The least Σ weight·flow^p on one machine, over every choice of job at every tick. */
function bestOnMachine(jobs, { speed, isUp }, p) {
  const known = new Map();
  function best(time, left) {
    if (left.every((ticks) => ticks === 0)) return 0;
    const key = `${time} ${left}`;
    if (!known.has(key)) {
      const costs = jobs.flatMap(({ release, weight }, i) => {
        if (release > time || left[i] === 0 || !isUp(time)) return [];
        const own = left[i] === 1 ? weight * (time + 1 - release) ** p : 0;
        return own + best(time + 1, left.with(i, left[i] - 1));
      });
      // With free preemption, idling beside a waiting job never helps.
      known.set(key, costs.length > 0 ? Math.min(...costs) : best(time + 1, left));
    }
    return known.get(key);
  }
  return best(
    0,
    jobs.map(({ size }) => Math.max(1, Math.round(size / speed))),
  );
}

/** The least norm of any schedule, over every way to give each job one of its machines. */
export function optimum(machines, jobs, p) {
  function best(number, unplaced) {
    if (number === machines.length) return unplaced.length === 0 ? 0 : Infinity;
    const subsets = unplaced
      .filter((job) => job.machines.includes(number))
      .reduce((sets, job) => sets.flatMap((set) => [set, [...set, job]]), [[]]);
    const costs = subsets.map((taken) => {
      const rest = best(
        number + 1,
        unplaced.filter((job) => !taken.includes(job)),
      );
      return rest === Infinity ? rest : rest + bestOnMachine(taken, machines[number], p);
    });
    return Math.min(...costs);
  }
  return best(0, jobs) ** (1 / p);
}
