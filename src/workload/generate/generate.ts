import { type ClusterShape, capacityOf, SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { Fingerprint } from "../../base/fingerprint.ts";
import { LIMITS } from "../../base/limits.ts";
import { seededRandom } from "../../base/random.ts";
import { digitsOf } from "../digits.ts";
import { type Demand, type JobSpec, offeredLoad, type Workload } from "../workload.ts";
import { releases } from "./arrivals.ts";
import { describeDetails, detailDrawer } from "./details.ts";
import { type Sampler, samplerOf } from "./distributions.ts";
import { type EligibleSets, eligibleSets } from "./eligibility.ts";
import type { Stage } from "./schema.ts";

export interface Generation {
  readonly cluster: ClusterShape;
  readonly seed: number;
  readonly unit: TimeUnit | undefined;
  /** Scales every stage's rate alike, so that the whole workload offers this load. */
  readonly load: number | undefined;
}

interface Source {
  readonly stage: Stage;
  readonly rate: number;
  readonly size: Sampler;
  /** The mean size times the mean width. */
  readonly work: number;
  readonly weight: Sampler;
  readonly eligible: EligibleSets;
}

/** A workload that draws each job when it is asked for, and so can be of any length. */
export function generate(stages: readonly Stage[], generation: Generation): Workload {
  const sources = sourcesOf(stages, generation);
  const fingerprint = new Fingerprint().text(JSON.stringify([stages, generation])).hex;
  return {
    demand: expectedDemand(sources),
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

function expectedDemand(sources: readonly Source[]): Demand {
  const demand = { jobs: 0, work: 0, firstRelease: 0, lastRelease: 0 };
  for (const { stage, rate, work } of sources) {
    const jobs = stage.count ?? rate * stage.duration!;
    demand.jobs += Math.round(jobs);
    demand.work += jobs * work;
    demand.lastRelease += jobs / rate;
  }
  return demand;
}

function withinLimits(weight: number): number {
  return weight === 0 ? 0 : Math.min(Math.max(weight, LIMITS.leastWeight), LIMITS.greatestWeight);
}

function* jobsOf(sources: readonly Source[], { seed, unit }: Generation): Generator<JobSpec> {
  const day = SECONDS_IN.d / SECONDS_IN[unit ?? "s"];
  let start = 0;
  let id = 0;
  for (const [index, { stage, rate, size, weight, eligible }] of sources.entries()) {
    const times = seededRandom(seed, `arrivals ${index}`);
    const sizes = seededRandom(seed, `sizes ${index}`);
    const weights = seededRandom(seed, `weights ${index}`);
    const machines = seededRandom(seed, `machines ${index}`);
    const detailsFor = detailDrawer(stage, index, seed);
    const nextRelease = releases(stage.arrivals, rate, start, day, times);
    const end = start + (stage.duration ?? Infinity);

    let release = nextRelease();
    for (let left = stage.count ?? Infinity; left > 0 && release < end; left--) {
      const drawn = size.draw(sizes);
      yield {
        id: digitsOf(++id),
        release,
        size: drawn,
        weight: withinLimits(weight.draw(weights)),
        machines: eligible(machines),
        details: detailsFor(release, drawn),
      };
      release = nextRelease();
    }
    // The next stage takes over when this one's next job would have come.
    start = Math.min(release, end);
  }
}
