import { InputError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/format.ts";
import { LIMITS } from "../../../base/limits.ts";
import { NumberColumn, pastLimit, TextColumn } from "../../columns.ts";
import { BadRow } from "../bad-row.ts";
import { listNames } from "../table/names.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import {
  type Durations,
  durations,
  type JsonObject,
  numberIn,
  type Profile,
  readProfile,
  textIn,
} from "./batsim-profiles.ts";
import { walkJson } from "./values.ts";

/** What `--where` may look at. */
const JOB_KEYS = ["id", "subtime", "res", "profile", "walltime"];

/**
 * Reads a Batsim workload of version 4 or 5. Its profiles may come after its jobs, so the jobs are held in
 * columns until the end.
 */
export async function readBatsim(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  const profiles = new Map<string, Profile>();
  const [ids, profileNames] = [new TextColumn(), new TextColumn()];
  const [releases, widths, walltimes] = [new NumberColumn(), new NumberColumn(), new NumberColumn()];
  const lines = new NumberColumn();
  let machines: number | undefined;
  let hasJobs = false;

  const isWanted = builder.options.where && builder.where.onKeys(JOB_KEYS);

  function takeJob(job: JsonObject, line: number): void {
    if (isWanted && !isWanted((key) => textIn(job[key]) ?? "")) {
      builder.skip("not-selected");
      return;
    }
    if (lines.length === LIMITS.jobs) throw pastLimit(LIMITS.jobs, "jobs");
    const [release, profile] = [numberIn(job.subtime), textIn(job.profile)];
    if (!Number.isFinite(release) || profile === undefined) {
      throw new BadRow('This job lacks a "profile", or a number for "subtime".', "Give it both.");
    }
    ids.add(textIn(job.id) ?? String(lines.length + 1));
    profileNames.add(profile);
    releases.add(release);
    widths.add(Math.ceil(numberIn(job.res)) || 1);
    walltimes.add(numberIn(job.walltime));
    lines.add(line);
  }

  await walkJson(
    input.chunks,
    {
      enters(path, opener): boolean {
        const isJobs = path.length === 1 && path[0] === "jobs" && opener === "[";
        hasJobs ||= isJobs;
        return (
          isJobs || (opener === "{" && (path.length === 0 || (path.length === 1 && path[0] === "profiles")))
        );
      },
      value([section, name], value, line): void {
        if (section === "nb_res" && numberIn(value) >= 1) machines = Math.floor(numberIn(value));
        if (name === undefined) return;
        builder.defer();
        if (section === "jobs") takeJob(Object(value), line);
        else if (profiles.set(name, readProfile(Object(value))).size > LIMITS.profiles) {
          throw pastLimit(LIMITS.profiles, "profiles");
        }
      },
    },
    (error, line) => builder.refuse(error, line),
  );
  if (!hasJobs)
    throw new InputError(
      'This Batsim workload has no list of "jobs".',
      "Check that it is the workload file.",
    );

  const durationOf = durations(profiles);
  const untimed = noDuration(lines.length, (job) => profileNames.at(job), durationOf);
  let overruns = 0;
  for (let job = 0; job < lines.length; job++) {
    const line = lines.at(job);
    try {
      const size = durationOf(profileNames.at(job));
      if (size instanceof BadRow) throw size;
      if (Number.isNaN(size)) throw untimed;
      if (walltimes.at(job) > 0 && size > walltimes.at(job)) overruns++;
      const [id, release, processors] = [ids.at(job), releases.at(job), widths.at(job)];
      const requested = walltimes.at(job);
      builder.add({ id, release, size, weight: 1, machines: undefined, processors, requested }, line);
    } catch (error) {
      builder.refuse(error, line);
    }
  }
  if (overruns > 0) {
    builder.notice(
      `Batsim would stop ${formatCount(overruns, "job")} at the walltime; here every profile runs in full.`,
    );
  }
  return {
    format: "batsim",
    unit: "s",
    machines,
    columns: {
      id: "id",
      release: "subtime",
      size: "the profile's delay",
      requested: "walltime",
      processors: "res",
    },
  };
}

/** One error that names every profile in use that states no duration. */
function noDuration(jobs: number, profileOf: (job: number) => string, durationOf: Durations): BadRow {
  const names = new Set<string>();
  for (let job = 0; job < jobs; job++) {
    if (Number.isNaN(durationOf(profileOf(job)))) names.add(profileOf(job));
  }
  return new BadRow(
    `These profiles state no duration, only work whose time depends on a platform: ${listNames([...names])}.`,
    "Run Batsim on the workload and load the jobs CSV that it writes.",
    "no-duration",
  );
}
