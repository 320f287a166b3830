// Time and peak memory of the commands that read a log, on logs of a growing number of events from one steady
// workload. Arguments: the event counts, and any of the commands below in place of replay and verify.
import { statSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { flowshed, scratch, time, timeAndPeak } from "./measure.ts";

const log = join(scratch, "run.jsonl");

const COMMANDS = {
  replay: ["replay", log],
  verify: ["verify", log],
  explain: ["explain", log, "1000"],
  diff: ["diff", log, log],
  export: ["export", log, "--to", "perfetto", "-o", devNull],
};

/** Returns how many events it logged. */
function record(jobs: number): number {
  const run = flowshed("run", "steady", "--set", `workload.generate.count=${jobs}`, "--log", log, "--json");
  return JSON.parse(time(run).stdout).events;
}

const given = process.argv.slice(2);
const names = given.filter((word) => word in COMMANDS);
const counts = given.filter((word) => !(word in COMMANDS)).map(Number);
const eventsPerJob = record(50_000) / 50_000;

console.table(
  (counts.length > 0 ? counts : [1e6, 1e7]).flatMap((wanted) => {
    const events = record(Math.ceil(wanted / eventsPerJob));
    return (names.length > 0 ? names : ["replay", "verify"]).map((command) => {
      const { seconds, megabytes } = timeAndPeak(flowshed(...COMMANDS[command]));
      return {
        command,
        events,
        "log (MB)": Math.round(statSync(log).size / 1e6),
        "time (s)": Number(seconds.toFixed(1)),
        "peak (MB)": megabytes,
      };
    });
  }),
);
