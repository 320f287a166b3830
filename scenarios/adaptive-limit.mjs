// A policy of one's own for servers: each admits only so many jobs at once, and finds that limit as TCP finds its
// window. The limit creeps up while answers are quick, and is cut whenever one is slow.
//
//   flowshed compare retry-storm --policies shortest-queue,./adaptive-limit.mjs:goal=1s

/** @returns {import("flowshed").ServerPolicy} */
export default function adaptiveLimit() {
  const limits = new Map();
  const limitOf = (server) => limits.get(server) ?? 2 * server.slots;

  return {
    name: "adaptive-limit",
    parameters: { goal: "750ms", cut: 0.9 },

    dispatch(_job, servers) {
      return servers.reduce((best, server) => (server.count < best.count ? server : best));
    },

    reject(_job, server) {
      return server.count >= limitOf(server);
    },

    completed(job, server, { now, parameters: { goal, cut } }) {
      const limit = limitOf(server);
      if (now - job.release > goal) limits.set(server, Math.max(server.slots, limit * cut));
      // A limit that is far from being reached has not been shown to be safe, so it does not grow.
      else if (2 * server.count >= limit) limits.set(server, limit + 1 / limit);
    },
  };
}
