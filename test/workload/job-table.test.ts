import { expect, test } from "vitest";
import { JobTable } from "../../src/workload/job-table.ts";

function workloadOf(jobs) {
  const table = new JobTable();
  for (const job of jobs) table.add(job);
  const trace = table.toTrace({ unit: undefined, cluster: undefined, skipped: {}, notices: [] });
  return trace.on({ machines: 10, groups: [] });
}

const job = { id: "1", release: 0, size: 1, weight: 1, machines: undefined };

test("jobs come back whole and in order, across many pages", () => {
  const jobs = Array.from({ length: 50_000 }, (_, i) => ({
    id: i % 3 === 0 ? `job ${i}` : String(i * 1001),
    release: (i * 7919) % 1000,
    size: i < 30_000 ? 5 : i + 0.5,
    weight: i === 40_000 ? 2 : 1,
    machines: i % 2 === 0 ? undefined : [i % 3, [5, 9]],
  }));
  const expected = jobs.toSorted((a, b) => a.release - b.release);
  expect(JSON.stringify([...workloadOf(jobs).jobs()])).toBe(JSON.stringify(expected));
});

test("the fingerprint follows the jobs, not the order of the rows or the type of an id", () => {
  const later = { ...job, id: "2", release: 1 };
  const { fingerprint } = workloadOf([job, later]);
  expect(workloadOf([later, { ...job, id: 1, release: -0 }]).fingerprint).toBe(fingerprint);
  for (const change of [{ id: "01" }, { release: 0.5 }, { size: 2 }, { weight: 2 }, { machines: [0] }]) {
    expect(workloadOf([{ ...job, ...change }, later]).fingerprint).not.toBe(fingerprint);
  }
});
