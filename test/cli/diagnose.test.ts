import { resolve } from "node:path";
import { expect, test } from "vitest";
import { diagnose, simulate, summarise, verify } from "../../src/index.ts";
import { workspace } from "../support/command.ts";

const BASE = resolve("test/fixtures/recordings/slurm/base.txt");

test("--out gives the run that --fit does, on another cluster too, and its log verifies", async () => {
  const { flowshed, path, read } = workspace();
  const { stdout } = flowshed(["diagnose", BASE, "--out", "site.yaml", "--html", "why.html"]);
  expect(stdout.split("\n")[1]).toMatch(/^No user ever ran more than 3 jobs/);
  expect(read("why.html")).toContain("<svg");
  expect(read("site.yaml")).toContain("from: 2026-12-24T17:45:23");

  const fitted = flowshed(["run", BASE, "--fit", "--machines", "48", "--json", "--log", "run.jsonl"]);
  expect(fitted.stderr).toContain("32 processors is a guess");
  expect(fitted.json()).toEqual(await summarise(simulate(path("site.yaml"), { settings: { machines: 48 } })));
  expect(await verify(path("run.jsonl"))).toMatchObject({ ok: true });
});

test("a log's record is the run that wrote it", async () => {
  const { flowshed, path } = workspace();
  const run = flowshed([
    "run",
    BASE,
    "--policy",
    "easy",
    "--limit",
    "user:jobs=2",
    "--log",
    "run.jsonl",
    "--json",
  ]);
  const { meanWait, plateaus, notices } = await diagnose(path("run.jsonl"));
  expect(meanWait).toBe(run.json().wait.mean);
  expect(plateaus[0].limit).toBe("user:jobs=2");
  expect(notices[0]).toContain("the simulated run");
});

test("compare and sweep try their changes on one fit, of the cluster that --fit names", () => {
  const { flowshed, read } = workspace();
  const compared = flowshed(["compare", BASE, "--fit=32", "--machines", "48", "--json"]);
  expect(compared.stderr).not.toContain("guess");
  const { wait } = compared.json().results.find(({ policy }) => policy.name === "easy");
  flowshed(["sweep", BASE, "--fit=32", "--machines", "32,48", "--threads", "1", "--out", "sweep"]);
  expect(read("sweep/runs.csv").split("\n")[2]).toContain(`,${wait.mean},`);
});
