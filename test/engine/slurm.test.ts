import { expect, test } from "vitest";
import { simulate, summarise } from "../../src/index.ts";

const FAIR_SHARE = "easy:order=fair-share:halfLife=2min:period=1min";
const MAINTENANCE = { maintenance: [{ from: "2026-12-24T17:50:14", to: "2026-12-24T17:52:14" }] };

async function meanWait(name, settings) {
  const events = simulate(`test/fixtures/recordings/slurm/${name}.txt`, { settings });
  return Number((await summarise(events)).wait.mean.toFixed(1));
}

// These are the rows of the table in docs/site.md.
test.for([
  ["base", "base", 32, { limit: "user:jobs=3" }, [29.2, 20.7, 10.8]],
  ["bigger", "base", 48, { limit: "user:jobs=3" }, [13.2, 12.1, 0.1]],
  ["lifted", "base", 32, { site: {} }, [13, 10.8, 10.8]],
  ["fair", "base", 32, { policy: FAIR_SHARE }, [8.9, 4.4, 10.8]],
  ["maintenance", "maintenance", 32, { site: MAINTENANCE }, [122.8, 108.6, 10.5]],
  ["gpu", "gpu", 64, { gpus: 8 }, [9.8, 6.4, 0]],
  ["gpu-more", "gpu", 64, { gpus: 12 }, [1.7, 1, 0]],
])("the Slurm set-up %s, from the jobs of %s", async ([recording, jobs, machines, rules, expected]) => {
  expect([
    await meanWait(recording, { policy: "recorded", machines }),
    await meanWait(jobs, { policy: "easy", machines, ...rules }),
    await meanWait(jobs, { policy: "easy", machines }),
  ]).toEqual(expected);
});
