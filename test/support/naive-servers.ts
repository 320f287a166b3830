// Servers as docs/services.md words them, with one list of jobs and scans of it. Times are whole numbers.

const ORDERS = {
  fifo: (a, b) => a.index - b.index,
  codel: (a, b) => a.index - b.index,
  lifo: (a, b) => b.index - a.index,
  heaviest: (a, b) => b.weight - a.weight || a.index - b.index,
};

/**
 * In each tick the caller calls `complete`, `expire`, `changeOutages`, `arrive` for each job, and last `work`.
 * A job is { index, size, weight, machines }, where `machines` is a list of numbers or is absent.
 */
export class NaiveServers {
  now = 0;
  /** The unfinished jobs, in order of arrival. */
  jobs = [];
  turn = 0;

  /** `speeds` has a number for each machine. `onEnd(job, reason)` hears of each outcome; a completion has no reason. */
  constructor({ policy, slots = 1 }, speeds, onEnd) {
    const isShared = policy.name === "shared-queue";
    this.policy = { serve: "fifo", cap: Infinity, maxWait: Infinity, timeout: Infinity, ...policy };
    this.slots = isShared ? slots * speeds.length : slots;
    this.servers = (isShared ? [1] : speeds).map((speed) => ({ speed, isUp: true }));
    this.onEnd = onEnd;
  }

  on(machine) {
    return this.jobs.filter((job) => job.machine === machine);
  }

  complete(now) {
    this.now = now;
    for (const job of this.jobs.filter(({ left }) => left === 0)) this.drop(job);
  }

  expire() {
    const { timeout, maxWait } = this.policy;
    for (const job of [...this.jobs]) {
      if (!this.jobs.includes(job)) continue;
      if (this.now === job.arrival + timeout) this.drop(job, "timed-out");
      else if (this.now === job.arrival + maxWait && job.start === undefined) this.drop(job, "max-wait");
    }
  }

  changeOutages(isUp) {
    for (const [machine, server] of this.servers.entries()) {
      server.isUp = isUp(machine);
      this.fill(machine);
    }
  }

  arrive(job) {
    const { servers, policy } = this;
    const eligible = (policy.name !== "shared-queue" && job.machines) || [...servers.keys()];
    const up = eligible.filter((machine) => servers[machine].isUp);
    const cost = (machine) =>
      policy.name === "round-robin"
        ? (machine - this.turn + servers.length) % servers.length
        : this.on(machine).length;
    const [machine] = (up.length > 0 ? up : eligible).toSorted((a, b) => cost(a) - cost(b) || a - b);
    this.turn = (machine + 1) % servers.length;
    if (this.on(machine).length >= policy.cap) return this.onEnd(job, "queue-cap");
    const left = Math.max(1, Math.round(job.size / servers[machine].speed));
    this.jobs.push(Object.assign(job, { machine, left, arrival: this.now }));
    this.fill(machine);
  }

  work() {
    for (const job of this.jobs) if (job.start !== undefined && this.servers[job.machine].isUp) job.left--;
  }

  /** Ends a job, whether it waits or runs, and fills the slot that this may free. */
  drop(job, reason) {
    this.remove(job, reason);
    this.fill(job.machine);
  }

  remove(job, reason) {
    this.jobs = this.jobs.filter((other) => other !== job);
    this.onEnd(job, reason);
  }

  fill(machine) {
    while (this.servers[machine].isUp) {
      const waiting = this.on(machine).filter(({ start }) => start === undefined);
      if (waiting.length === 0 || this.on(machine).length - waiting.length === this.slots) return;
      const [job] = waiting.sort(ORDERS[this.policy.serve]);
      if (this.policy.serve === "codel" && this.codelRejects(this.servers[machine], this.now - job.arrival))
        this.remove(job, "codel");
      else job.start = this.now;
    }
  }

  codelRejects(server, wait) {
    const { target, interval } = this.policy;
    if (!server.waits || this.now > server.opened + interval) {
      server.isOverloaded = server.waits?.every((earlier) => earlier > target);
      Object.assign(server, { opened: this.now, waits: [wait] });
      return false;
    }
    server.waits.push(wait);
    return server.isOverloaded && wait > 2 * target;
  }
}
