// Every number is whole, since functions such as Math.log may differ in the last digit between engines.
const SCENARIO = {
  machines: 3,
  resolution: 1,
  workload: {
    generate: {
      count: 200,
      arrivals: { process: "periodic", rate: 1 },
      size: { distribution: "choice", values: [1, 2, 3, 20], shares: [4, 3, 2, 1] },
      machines: { random: 2 },
    },
  },
};

const firstFit = { name: "first", dispatch: (_job, candidates) => candidates[0] };

/** What must work wherever the library is bundled. */
export async function useLibrary(library, shippedNames) {
  const { advise, compare, load, shrink, simulate, summarise } = library;
  return {
    exports: Object.keys(library).sort(),
    summary: await summarise(simulate(SCENARIO, { policy: "b" })),
    comparison: await compare(SCENARIO, ["a", "greedy", firstFit]),
    advice: await advise("backfill", { budgets: [0.2] }),
    shrunk: await shrink("dozen", { reason: "too-big" }),
    shipped: await Promise.all(shippedNames.map(async (name) => (await load(name)).scenario)),
  };
}

/** What must work under Node too. */
export function readTraces({ load }, sources) {
  const cluster = { machines: 128, groups: [] };
  return Promise.all(sources.map(async (source) => (await load(source)).trace.on(cluster).fingerprint));
}
