import { describe, expect, test } from "vitest";
import { prepare } from "../../src/scenario/prepare.ts";
import { validateScenario } from "../../src/scenario/validate.ts";

const jobs = [{ release: 0, size: 2 }];
const prepared = (scenario, settings) =>
  prepare({ scenario: validateScenario({ machines: 2, workload: { jobs }, ...scenario }) }, settings);

describe("a time with a unit", () => {
  test("makes the same run as the number that it stands for", () => {
    const scenario = (timeout, resolution, from, to, mttf, duration, min, step) => ({
      unit: "ms",
      resolution,
      policy: { name: "least-work", timeout },
      outages: [
        { from, to },
        { mttf, mttr: 5 },
      ],
      workload: {
        generate: {
          duration,
          arrivals: { process: "daily", rate: 0.01, period: duration },
          size: { distribution: "uniform", min, max: 900 },
          requested: { factor: 2, step },
        },
      },
    });
    const typed = prepared(scenario("1.5s", "10us", "2s", "+3s", "1h30min", "1min", "0.1s", "1s"));
    const bare = prepared(scenario(1500, 0.01, 2000, 3000, 5_400_000, 60_000, 100, 1000));
    expect(typed.setup).toEqual(bare.setup);
  });

  test("works in a policy's label", () => {
    const { setup } = prepared({ unit: "min" }, { policy: "a:quantum=30s" });
    expect(setup.policy.quantum).toBe(0.5);
  });

  test("makes the unit seconds where the input states none", () => {
    const { setup, workload } = prepared({
      workload: { jobs: [{ id: "5d", release: "1min", size: "300ms" }] },
    });
    expect(setup.unit).toBe("s");
    expect([...workload.jobs()]).toMatchObject([{ id: "5d", release: 60, size: 0.3 }]);
    expect(prepared({}).setup.unit).toBeUndefined();
  });

  test("may be a date or an offset where it is a moment", () => {
    const dated = { unit: "s", workload: { jobs: [{ release: 1_709_251_200, size: 1 }] } };
    const { setup } = prepared({ ...dated, outages: [{ from: "+1h", to: "2024-03-01T02:00" }] });
    expect(setup.outages).toMatchObject([{ from: 1_709_254_800, to: 1_709_258_400 }]);
    expect(() => prepared({ ...dated, outages: [{ from: "1h", to: "2h" }] })).toThrow("Write +1h");
  });

  test.each([
    [{ policy: { name: "least-work", timeout: "5 parsecs" } }, 'policy.timeout is "5 parsecs"'],
    [{ policy: { name: "least-work", timeout: "0s" } }, "Make it more than 0"],
    [{ outages: [{ from: "2min", to: "90s" }] }, "does not end after it starts"],
    [{ workload: { jobs: [{ release: "1min", size: 1, recordedStart: 59 }] } }, "before its release"],
    [{ workload: { jobs: [{ release: 0, size: 1, weight: "1s" }] } }, "Make it a number."],
  ])("is checked as a number is: %j", (scenario, message) => {
    expect(() => prepared(scenario)).toThrow(message);
  });
});
