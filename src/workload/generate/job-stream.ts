import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Random, seededRandom } from "../../base/random.ts";
import type { JobSpec } from "../workload.ts";
import { releases } from "./arrivals.ts";
import { detailDrawer } from "./details.ts";
import type { Sampler } from "./distributions.ts";
import type { EligibleSets } from "./eligibility.ts";
import type { Stage } from "./schema.ts";

/** A stage, ready to draw from. */
export interface Source {
  readonly stage: Stage;
  readonly rate: number;
  readonly size: Sampler;
  /** The mean size times the mean width. */
  readonly work: number;
  readonly weight: Sampler;
  readonly eligible: EligibleSets;
}

export interface StreamOptions {
  /** Streams of different names are independent. */
  readonly name: string;
  readonly start: number;
  readonly seed: number;
  readonly unit: TimeUnit | undefined;
}

/** A stage's jobs, without end. */
export class JobStream {
  /** When the next job arrives. */
  release: number;
  private readonly nextRelease: () => number;
  private readonly sizes: Random;
  private readonly weights: Random;
  private readonly machines: Random;
  private readonly detailsFor: ReturnType<typeof detailDrawer>;

  constructor(
    private readonly source: Source,
    { name, start, seed, unit }: StreamOptions,
  ) {
    const day = SECONDS_IN.d / SECONDS_IN[unit ?? "s"];
    const times = seededRandom(seed, `arrivals ${name}`);
    this.sizes = seededRandom(seed, `sizes ${name}`);
    this.weights = seededRandom(seed, `weights ${name}`);
    this.machines = seededRandom(seed, `machines ${name}`);
    this.detailsFor = detailDrawer(source.stage, name, seed);
    this.nextRelease = releases(source.stage.arrivals, source.rate, start, day, times);
    this.release = this.nextRelease();
  }

  take(id: string): JobSpec {
    const { source, release } = this;
    const size = source.size.draw(this.sizes);
    this.release = this.nextRelease();
    return {
      id,
      release,
      size,
      weight: withinLimits(source.weight.draw(this.weights)),
      machines: source.eligible(this.machines),
      details: this.detailsFor(release, size),
    };
  }
}

function withinLimits(weight: number): number {
  return weight === 0 ? 0 : Math.min(Math.max(weight, LIMITS.leastWeight), LIMITS.greatestWeight);
}
