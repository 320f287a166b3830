import { Stage } from "../../machines/clock.ts";
import { modelOf } from "../../machines/models.ts";
import { seededRandom } from "../../src/base/random.ts";
import { Simulation } from "../../src/engine/simulation.ts";

/**
 * The clients' rules again, tick by tick with lists and scans, in front of a cluster that knows of no clients.
 * `jobs` are the input's, at a resolution of 1. It returns the cluster's events, and how each request ended.
 */
export function naiveClients({ clients, ...setup }, jobs) {
  const { timeout = Infinity, retries, backoff, maxBackoff = Infinity, jitter, cancels, throttle } = clients;
  const events = [];
  const cluster = new Simulation(setup, (event) => events.push(event));
  const random = seededRandom(setup.seed, "jitter");
  const requests = jobs.map((job) => ({ job, attempts: 0, due: job.releaseTicks, outcome: undefined }));
  const attempts = [];
  let tokens = throttle ? Math.round(throttle.tokens * 1000) : Infinity;
  const full = tokens;
  let heard = 0;
  let now = 0;
  const haveAllEnded = () => requests.every(({ outcome }) => outcome);

  function fail(attempt, outcome) {
    const { request } = attempt;
    attempt.isAwaited = false;
    tokens = Math.max(0, tokens - 1000);
    if (request.attempts > retries || (throttle && tokens <= full / 2)) {
      Object.assign(request, { outcome, end: now });
      return;
    }
    const delay = Math.min(backoff * 2 ** (request.attempts - 1), maxBackoff);
    request.due = now + Math.max(1, delay - Math.floor(delay * jitter * random()));
  }

  function listen(isByArrival = false) {
    const news = events.slice(heard).filter(({ type }) => /^job\.(completed|rejected)/.test(type));
    heard = events.length;
    if (isByArrival) news.sort((a, b) => a.job - b.job);
    for (const { type, job } of news) {
      const attempt = attempts[job];
      if (!attempt.isAwaited) continue;
      if (type === "job.rejected") fail(attempt, "rejected");
      else {
        attempt.isAwaited = false;
        Object.assign(attempt.request, { outcome: "succeeded", end: now });
        if (throttle) tokens = Math.min(full, tokens + Math.round(throttle.ratio * 1000));
      }
    }
  }

  function runUpTo(tick, stage, isByArrival = false) {
    while (!(haveAllEnded() && cluster.dispatcher.isDry) && cluster.fireBefore(tick, stage));
    cluster.now = now;
    listen(isByArrival);
  }

  function timeOut(attempt) {
    fail(attempt, "timed-out");
    const hasStarted = events.some(
      ({ type, job }) => job === attempt.index && (type === "work.started" || type === "job.allocated"),
    );
    if (cancels === "all" || (cancels === "waiting" && !hasStarted))
      cluster.dispatcher.cancel(attempt.admitted, { reason: "cancelled", value: timeout, limit: timeout });
    listen();
  }

  function submit(request) {
    const job = { ...request.job, index: attempts.length, releaseTicks: now, request: request.first };
    request.first ??= job.index;
    const attempt = { request, index: job.index, deadline: now + timeout, isAwaited: true };
    attempts.push(attempt);
    request.attempts++;
    cluster.world.journal.arrived(job);
    attempt.admitted = cluster.dispatcher.arrive(job);
    runUpTo(now, Stage.arrival);
  }

  for (; !haveAllEnded(); now++) {
    runUpTo(now, Stage.deadline);
    // Servers meet their deadlines in order of arrival themselves, and may reject other jobs in between.
    runUpTo(now, Stage.timeout, modelOf(setup.policy) !== "service");
    for (const attempt of attempts) if (attempt.isAwaited && attempt.deadline === now) timeOut(attempt);
    runUpTo(now, Stage.arrival);
    const due = requests.filter((request) => request.due === now);
    for (const request of due.toSorted((a, b) => Math.sign(a.attempts) - Math.sign(b.attempts)))
      submit(request);
    runUpTo(now + 1, Stage.work);
  }
  while (cluster.step(undefined) !== "ended");
  return { events, requests };
}
