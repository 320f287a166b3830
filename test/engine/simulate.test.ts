import { firstValueFrom, lastValueFrom, take, tap, toArray } from "rxjs";
import { describe, expect, test, vi } from "vitest";
import { Simulation } from "../../src/engine/simulation.ts";
import { InputError, load, simulate, summarise } from "../../src/index.ts";
import { formatSummary } from "../../src/render/text/summary.ts";
import { eventsOf, jobRows, ofType, story, summaryOf } from "../support/runs.ts";

const endless = {
  machines: 2,
  workload: { generate: { count: 1e9, arrivals: { process: "poisson", load: 0.5 }, size: 1 } },
};

function numbersIn(value) {
  if (typeof value === "object" && value !== null) return Object.values(value).flatMap(numbersIn);
  return typeof value === "number" || value === null ? [value] : [];
}

describe.each(["a", "b"])("the edges, under %s", (name) => {
  test.each([
    { edge: "no jobs", policy: {}, jobs: [], arrived: 0, completed: 0 },
    { edge: "one job", policy: {}, jobs: [[5, 2]], arrived: 1, completed: 1 },
    { edge: "only weight 0", policy: {}, jobs: Array(3).fill([0, 2, 0]), arrived: 3, completed: 3 },
    {
      edge: "every job rejected",
      policy: { alpha: 1e-30 },
      jobs: Array(5).fill([1, 3]),
      arrived: 5,
      completed: 0,
    },
    { edge: "10,000 jobs at one instant", policy: {}, jobs: Array(10_000).fill([7, 1]), arrived: 10_000 },
  ])("$edge", async ({ policy, jobs, edge: _, ...counts }) => {
    const summary = await summaryOf(eventsOf(story({ name, ...policy }, jobs, { machines: 3 })));
    expect(summary).toMatchObject({ complete: true, jobs: counts });
    expect(summary.jobs.completed + summary.jobs.rejected).toBe(jobs.length);
    expect(numbersIn(summary).filter((value) => !Number.isFinite(value))).toEqual([]);
    expect(summary.utilisation).toBeLessThanOrEqual(1);
    expect(formatSummary(summary)).not.toMatch(/NaN|undefined|Infinity|∞/);
  });
});

describe("time", () => {
  test("within an instant, completions come before expiries, and expiries before arrivals", () => {
    const jobs = [
      [0, 9, 1, 0],
      [0, 4, 1, 1],
      [4, 1, 1, 0],
    ];
    const events = eventsOf(story({ name: "least-work", timeout: 4 }, jobs, { machines: 2 }));
    const atFour = ofType(events, "job.arrived", "job.completed", "job.rejected").filter(
      ({ time }) => time === 4,
    );
    expect(atFour.map(({ type }) => type)).toEqual(["job.completed", "job.rejected", "job.arrived"]);
  });

  test("releases and sizes round to the nearest tick, and a size to at least one", () => {
    const jobs = [
      [0.4, 0.01],
      [9.6, 2.4],
    ];
    expect(jobRows(eventsOf(story("a", jobs)))).toMatchObject([
      { release: "0", size: "1", end: "1" },
      { release: "10", size: "2", end: "12" },
    ]);
  });

  test.each([
    [0.1, "0.3"],
    [-10.1, "-9.9"],
    [1_766_000_000.1, "1766000000.3"],
    [1_766_000_000_000.1, "1766000000000.3"],
  ])("a job released at %d ends at %s, without float noise", (release, end) => {
    const [row] = jobRows(eventsOf(story("a", [[release, 0.2]], { resolution: 1e-6 })));
    expect(row).toMatchObject({ release: String(release), end, flow: "0.2" });
  });

  test.each([
    {
      cause: "a late release",
      jobs: [
        [0, 1],
        [1e11, 1],
      ],
    },
    { cause: "a backlog on one machine", jobs: Array(3).fill([0, 4e9, 1, 0]) },
    { cause: "a long outage", jobs: [[0, 1]], outages: [{ from: 0, to: 1e12 }] },
  ])(
    "a run that outgrows exact integers by $cause is refused with a resolution that works",
    ({ jobs, outages }) => {
      const scenario = story("least-work", jobs, { machines: 4, resolution: 1e-6, outages });
      let message = "";
      try {
        eventsOf(scenario);
      } catch (error) {
        message = error.message;
      }
      const resolution = Number(/Use --resolution (\S+),/.exec(message)?.[1]);
      expect(resolution).toBeGreaterThan(1e-6);
      expect(eventsOf({ ...scenario, resolution }).at(-1).type).toBe("run.ended");
    },
  );
});

describe("the stream", () => {
  test("two subscriptions see the same events, and another seed gives another run", async () => {
    const input = await load("every-ending");
    const events = eventsOf(input);
    expect(eventsOf(input)).toEqual(events);
    expect(events.map(({ seq }) => seq)).toEqual([...events.keys()]);
    expect(eventsOf(input, { settings: { seed: 6 } })[0].setup.id).not.toBe(events[0].setup.id);
  });

  test("unsubscribing stops the simulation", async () => {
    expect(await lastValueFrom(simulate(endless).pipe(take(50), toArray()))).toHaveLength(50);
  });

  test("nothing more happens until the pace allows it", async () => {
    let [seen, release] = [0, () => {}];
    const pace = () =>
      new Promise((resolve) => {
        release = resolve;
      });
    const subscription = simulate(endless, { pace }).subscribe(() => seen++);
    const firstSlice = seen;
    await new Promise(setImmediate);
    expect(seen).toBe(firstSlice);
    release();
    await new Promise(setImmediate);
    expect(seen).toBeGreaterThan(firstSlice);
    subscription.unsubscribe();
  });

  test("interruptions come far more often than the pace, and do not move it", async () => {
    async function pausesOf(wait) {
      const pauses = { events: 0, interruptions: 0, paces: [] };
      const pace = () => void pauses.paces.push(pauses.events);
      const interrupt = () => {
        pauses.interruptions++;
        return wait();
      };
      await simulate(endless, { pace, interrupt })
        .pipe(take(20_000))
        .forEach(() => {
          pauses.events++;
        });
      return pauses;
    }
    const taken = await pausesOf(() => Promise.resolve());
    expect(taken.paces.length).toBeGreaterThan(1);
    expect(taken.interruptions).toBeGreaterThan(10 * taken.paces.length);
    expect(await pausesOf(() => undefined)).toEqual(taken);
  });

  test("an error in an operator comes out of the error channel", async () => {
    const faulty = tap(({ type }) => {
      if (type === "phase.ended") throw new Error("mine");
    });
    await expect(summarise(simulate(endless).pipe(faulty))).rejects.toThrow("mine");
  });

  test("so does bad input", async () => {
    await expect(firstValueFrom(simulate({ ...endless, machines: 0 }))).rejects.toBeInstanceOf(InputError);
    await expect(firstValueFrom(simulate("no-such-file.yaml"))).rejects.toThrow("no such file");
  });
});

test.for(["a", "b", "greedy", "least-work", "shortest-queue"])(
  "under %s, a vast cluster makes only the machines that get a job",
  (policy) => {
    const [{ setup }] = eventsOf(story(policy, [], { machines: 20_000 }));
    const simulation = new Simulation(setup, () => {});
    const spawn = vi.spyOn(simulation.world.supervisor, "spawn");
    for (const index of [0, 1, 2]) simulation.step({ index, releaseTicks: 0, sizeTicks: 1, weight: 1 });
    expect(spawn.mock.calls.map(([id]) => id)).toEqual(["machine-0", "machine-1", "machine-2"]);
  },
);
