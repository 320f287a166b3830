import { type ClusterShape, capacityOf, type TimeUnit } from "../../../machines/setup.ts";
import { Fingerprint } from "../../base/fingerprint.ts";
import { LIMITS } from "../../base/limits.ts";
import { type DemandProfile, meanFactor } from "../demand-profile.ts";
import { digitsOf } from "../digits.ts";
import { refuseTooManyJobs } from "../scale-demand.ts";
import { type Demand, type JobSpec, offeredLoad, type Workload } from "../workload.ts";
import { describeDetails } from "./details.ts";
import { samplerOf } from "./distributions.ts";
import { eligibleSets } from "./eligibility.ts";
import { JobStream, type Source } from "./job-stream.ts";
import { ScaledStage } from "./scaled-stage.ts";
import type { Stage } from "./schema.ts";

export interface Generation {
  readonly cluster: ClusterShape;
  readonly seed: number;
  readonly unit: TimeUnit | undefined;
  /** Scales every stage's rate alike, so that the whole workload offers this load. */
  readonly load: number | undefined;
  /** Multiplies the rates that follow from that, and leaves each stage as long as it was. */
  readonly profile?: DemandProfile;
}

/** A workload that draws each job when it is asked for, and so can be of any length. */
export function generate(stages: readonly Stage[], generation: Generation): Workload {
  const sources = sourcesOf(stages, generation);
  const fingerprint = new Fingerprint().text(JSON.stringify([stages, generation])).hex;
  const demand = expectedDemand(sources, generation.profile);
  // A scenario may state any number of jobs, but a factor that adds this many is surely a slip.
  if (generation.profile && demand.jobs - expectedDemand(sources).jobs > LIMITS.jobs)
    refuseTooManyJobs(demand.jobs);
  return {
    demand,
    fingerprint,
    ...describeDetails(stages, fingerprint),
    skipped: {},
    jobs: () => jobsOf(sources, generation),
  };
}

/** Each stage's rate in jobs per time unit. A stage that states this rate gives the same jobs on a cluster of any size. */
export function ratesOf(stages: readonly Stage[], generation: Generation): number[] {
  return sourcesOf(stages, generation).map(({ rate }) => rate);
}

function sourcesOf(stages: readonly Stage[], { cluster, load }: Generation): Source[] {
  let sources = stages.map((stage): Source => {
    const size = samplerOf(stage.size);
    const work = size.mean * Math.max(1, samplerOf(stage.processors ?? 1).mean);
    const rate = stage.arrivals.rate ?? (stage.arrivals.load! * capacityOf(cluster)) / work;
    return {
      stage,
      rate,
      size,
      work,
      weight: samplerOf(stage.weight),
      eligible: eligibleSets(stage.machines, cluster),
    };
  });

  // One round is exact unless stages of fixed count and of fixed duration are mixed.
  for (let round = 0; load !== undefined && round < 50; round++) {
    const factor = load / offeredLoad(expectedDemand(sources), cluster);
    if (!Number.isFinite(factor) || Math.abs(factor - 1) < 1e-9) break;
    sources = sources.map((source) => ({ ...source, rate: source.rate * factor }));
  }
  return sources;
}

function expectedDemand(sources: readonly Source[], profile?: DemandProfile): Demand {
  const demand = { jobs: 0, work: 0, firstRelease: 0, lastRelease: 0 };
  for (const { stage, rate, work } of sources) {
    const start = demand.lastRelease;
    const own = stage.count ?? rate * stage.duration!;
    demand.lastRelease += own / rate;
    const jobs = profile ? own * meanFactor(profile, start, demand.lastRelease) : own;
    demand.jobs += Math.round(jobs);
    demand.work += jobs * work;
  }
  return demand;
}

function* jobsOf(sources: readonly Source[], { seed, unit, profile }: Generation): Generator<JobSpec> {
  let start = 0;
  let id = 0;
  for (const [index, source] of sources.entries()) {
    const options = { name: String(index), start, seed, unit };
    const stream = new JobStream(source, options);
    const scaled = profile && new ScaledStage(source, profile, options);
    const end = start + (source.stage.duration ?? Infinity);
    for (let left = source.stage.count ?? Infinity; left > 0 && stream.release < end; left--) {
      if (scaled) yield* scaled.addedBefore(stream.release);
      const job = stream.take(digitsOf(++id));
      if (!scaled || scaled.keepsOwnJob()) yield job;
    }
    // The next stage takes over when this one's next job would have come.
    start = Math.min(stream.release, end);
    if (scaled) yield* scaled.addedBefore(start);
  }
}
