import { Heap } from "../../../machines/heap.ts";
import { type Random, seededRandom } from "../../base/random.ts";
import type { DemandProfile, Period } from "../demand-profile.ts";
import type { JobSpec } from "../workload.ts";
import { JobStream, type Source, type StreamOptions } from "./job-stream.ts";

interface Layer {
  readonly name: string;
  readonly stream: JobStream;
  /** The share of the stream's jobs that are kept. */
  readonly share: number;
  readonly random: Random;
  drawn: number;
}

/**
 * Changes a stage's rate by superposition and thinning: a factor of 2.3 is the stage's own jobs, an independent
 * stream like them, and 30% of another. So the jobs of a smaller factor are among those of a larger one.
 * Periodic arrivals would lose their even spacing that way, so one stream at the new rate replaces them.
 */
export class ScaledStage {
  private index: number;
  private layers: Heap<Layer>;
  private readonly random: Random;

  constructor(
    private readonly source: Source,
    private readonly profile: DemandProfile,
    private readonly options: StreamOptions,
  ) {
    this.random = seededRandom(options.seed, `demand ${options.name}`);
    this.index = profile.findIndex(({ to }) => options.start < to);
    this.layers = this.layersOfPeriod();
  }

  /** The added jobs that arrive before this time, and have not been given yet. */
  *addedBefore(time: number): Generator<JobSpec> {
    for (;;) {
      const end = Math.min(time, this.period.to);
      while (this.layers.size > 0 && this.layers.first!.stream.release < end) {
        const layer = this.layers.shift()!;
        const job = layer.stream.take(`${++layer.drawn}~${layer.name}`);
        this.layers.add(layer);
        if (layer.random() < layer.share) yield job;
      }
      if (time < this.period.to) return;
      this.index++;
      this.layers = this.layersOfPeriod();
    }
  }

  /** Whether the stage's own job, at the time last given to `addedBefore`, is kept. */
  keepsOwnJob(): boolean {
    const { factor } = this.period;
    return this.isPeriodic ? factor === 1 : this.random() < factor;
  }

  private get period(): Period {
    return this.profile[this.index]!;
  }

  private get isPeriodic(): boolean {
    return this.source.stage.arrivals.process === "periodic";
  }

  private layersOfPeriod(): Heap<Layer> {
    const { source, options } = this;
    const { factor, from } = this.period;
    const layers = new Heap<Layer>((a, b) => a.stream.release < b.stream.release);
    const add = (number: number, rate: number, share: number): void => {
      const name = `${options.name}-${this.index}-${number}`;
      const stream = new JobStream(
        { ...source, rate },
        { ...options, name, start: Math.max(from, options.start) },
      );
      layers.add({ name, stream, share, random: seededRandom(options.seed, `demand ${name}`), drawn: 0 });
    };
    if (!this.isPeriodic) for (let n = 1; n < factor; n++) add(n, source.rate, factor - n);
    else if (factor !== 1) add(1, source.rate * factor, 1);
    return layers;
  }
}
