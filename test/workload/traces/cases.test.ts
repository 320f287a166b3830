import { readFileSync } from "node:fs";
import { Command } from "commander";
import { expect, test } from "vitest";
import { SECONDS_IN } from "../../../machines/setup.ts";
import { addTraceFlags, traceOptionsFrom } from "../../../src/cli/trace-flags.ts";
import { load } from "./support.ts";

// Each case is a made-up file of a kind that is easy to misread, with the right figures and the reason for them.
const read = (name: string) => readFileSync(`test/fixtures/cases/${name}`);
const CASES = JSON.parse(read("cases.json").toString());

function optionsFrom(flags: string[]) {
  const command = new Command();
  addTraceFlags(command);
  return traceOptionsFrom(command.parse(flags, { from: "user" }).opts());
}

test.for(CASES)("$file", async ({ file, flags, why, ...right }) => {
  const { jobs, unit } = await load(read(file), optionsFrom(flags));
  const seconds = SECONDS_IN[unit ?? "s"];
  const total = (amountOf) => jobs.reduce((sum, job) => sum + amountOf(job), 0);
  const found = {
    jobs: jobs.length,
    totalSeconds: total((job) => job.size) * seconds,
    meanWaitSeconds: (total((job) => job.details?.recordedStart - job.release) / jobs.length) * seconds,
    processors: total((job) => job.details?.processors ?? 1),
    requestedSeconds: total((job) => job.details?.requested) * seconds,
    firstRelease: jobs[0].release * seconds,
  };
  for (const [figure, value] of Object.entries(right))
    expect(found[figure], `${figure}: ${why}`).toBeCloseTo(value, 5);
});
