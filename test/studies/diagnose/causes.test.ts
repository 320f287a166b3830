import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CAUSES } from "../../../src/analysis/record/causes.ts";
import { load } from "../../../src/index.ts";
import { withSettings } from "../../../src/scenario/settings.ts";
import { examine } from "../../../src/studies/diagnose/examination.ts";
import { naiveCauses } from "../../support/naive-causes.ts";
import { needTrace } from "../../support/needs.ts";

const upTo = (max, min = 0) => fc.integer({ min, max });

const arbitraryRecord = fc.record({
  machines: upTo(12, 2),
  gpus: upTo(4),
  // In hours a day has 24 ticks, so that a record has many days. In seconds it has three, and a long time is several ticks.
  unit: fc.constantFrom("h", "s"),
  jobs: fc.array(
    fc.record({
      release: upTo(200),
      held: fc.oneof(fc.constant(0), upTo(10)),
      queued: fc.oneof(upTo(3), upTo(90)),
      size: upTo(70, 1),
      processors: upTo(5, 1),
      gpus: fc.constantFrom(0, 0, 1, 2),
      user: fc.constantFrom("ann", "bo", undefined),
      queue: fc.constantFrom("short", "short", "long"),
    }),
    { minLength: 1, maxLength: 24, size: "max" },
  ),
});

const countOf = (moments, cause) => moments.filter((one) => one === cause).length;
const totalsOf = (rows) => CAUSES.map((_, cause) => rows.reduce((sum, ticks) => sum + ticks[cause], 0));

test("every job's wait has the causes that the rules give tick by tick", async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(arbitraryRecord, async ({ jobs: drawn, ...cluster }) => {
      const first = Math.min(...drawn.map(({ release }) => release));
      const jobs = drawn.map(({ release, held, queued, ...job }) => ({
        ...job,
        release,
        eligible: release + held,
        recordedStart: release + held + queued,
      }));
      const { record, attribution, availability, period } = examine(
        await load({ ...cluster, workload: { jobs } }),
      );
      const shifted = jobs.map((job) => ({
        ...job,
        release: job.release - first,
        eligible: job.eligible - first,
        start: job.recordedStart - first,
        end: job.recordedStart + job.size - first,
      }));
      const naive = naiveCauses(shifted, cluster.machines, cluster.gpus, cluster.unit === "h" ? 24 : 86_400);
      const expected = (isCounted) =>
        CAUSES.map((cause) =>
          countOf(
            naive.causes.flatMap((moments, i) =>
              moments.filter((_, tick) => isCounted(shifted[i], shifted[i].release + tick)),
            ),
            cause,
          ),
        );

      expect(availability.stalls).toEqual(naive.stalls);
      for (const { index, user, queue, width, gpus } of record.kinds) {
        const isOfKind = (job) =>
          (job.user ?? "") === user.name &&
          job.queue === queue.name &&
          job.processors === width &&
          job.gpus === gpus;
        expect([...attribution.byKind[index]]).toEqual(expected(isOfKind));
      }
      for (const [i, ticks] of attribution.byPeriod.entries())
        expect([...ticks]).toEqual(expected((_, time) => Math.floor(time / period) === i));
      const unexplained = Float64Array.from(naive.causes, (moments) => countOf(moments, "unexplained"));
      expect(attribution.unexplained.slice().sort()).toEqual(unexplained.sort());
      for (const cause of naive.causes.flat()) seen.add(cause);
    }),
  );
  expect(seen).toEqual(new Set(CAUSES));
});

test("jobs released at one moment, whose day is one tick, are judged without visiting every day", async () => {
  const jobs = [0, 1, 2].map((i) => ({ release: 0, size: 1e6 + 0.5, recordedStart: i * (1e6 + 0.5) }));
  const { attribution, availability } = examine(await load({ machines: 1, workload: { jobs } }));
  expect(availability.days.length).toBeLessThan(20);
  expect(totalsOf(attribution.byKind)).toEqual([0, 3e12 + 1.5e6, 0, 0, 0, 0]);
});

describe("the shares of the waiting", () => {
  async function expectShares(path, settings, expected) {
    const input = await load(path);
    const ticks = totalsOf(
      examine({ ...input, scenario: withSettings(input.scenario, settings) }).attribution.byKind,
    );
    const all = ticks.reduce((sum, part) => sum + part);
    for (const [i, share] of [0, ...expected].entries())
      expect(ticks[i] / all, CAUSES[i]).toBeCloseTo(share, 3);
  }

  test.each([
    ["base.txt", { machines: 32 }, [0.324, 0, 0, 0.427, 0.249]],
    ["gpu.txt", { machines: 64, gpus: 8 }, [0.001, 0.547, 0.07, 0.012, 0.371]],
  ])("on Slurm's %s", (name, settings, shares) =>
    expectShares(`test/fixtures/recordings/slurm/${name}`, settings, shares),
  );

  test.for([
    ["KTH-SP2.swf.gz", 100, [0.466, 0, 0.159, 0.025, 0.35]],
    ["HPC2N-excerpt.swf", 240, [0.041, 0, 0.369, 0.134, 0.457]],
    ["RICC-2010-2.swf.gz", 8192, [0.058, 0, 0.068, 0.276, 0.599]],
    ["sacct-no-header.log", 340, [0.059, 0, 0, 0.928, 0.013]],
  ])("on %s", { timeout: 60_000 }, ([name, machines, shares], context) =>
    expectShares(needTrace(context, name), { machines }, shares),
  );
});
