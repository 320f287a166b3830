import { countBelow } from "../count-below.ts";

/** A block is split in two when it grows past this many ends. */
const MOST_IN_BLOCK = 128;

/** Consecutive expected ends in ascending order, with what comes free at each and in all. */
class Block {
  allProcessors: number;
  allGpus: number;

  constructor(
    readonly ticks: number[] = [],
    readonly processors: number[] = [],
    readonly gpus: number[] = [],
  ) {
    this.allProcessors = processors.reduce((sum, count) => sum + count, 0);
    this.allGpus = gpus.reduce((sum, count) => sum + count, 0);
  }

  add(tick: number, processors: number, gpus: number): void {
    const place = countBelow(this.ticks, tick);
    this.allProcessors += processors;
    this.allGpus += gpus;
    if (this.ticks[place] !== tick) {
      this.ticks.splice(place, 0, tick);
      this.processors.splice(place, 0, processors);
      this.gpus.splice(place, 0, gpus);
    } else if (this.processors[place] === -processors) {
      for (const column of [this.ticks, this.processors, this.gpus]) column.splice(place, 1);
    } else {
      this.processors[place]! += processors;
      this.gpus[place]! += gpus;
    }
  }

  slice(from: number, to?: number): Block {
    return new Block(this.ticks.slice(from, to), this.processors.slice(from, to), this.gpus.slice(from, to));
  }
}

/** When the head of the queue is expected to fit, and the processors and GPUs that it will then leave over. */
export interface Shadow {
  readonly shadow: number;
  readonly extra: number;
  readonly extraGpus: number;
}

/**
 * When the running jobs should give back their processors and GPUs. Jobs with random holds seldom start together,
 * so there can be thousands of distinct ends, and one sorted array would spend its time shifting them.
 */
export class RunningEnds {
  private readonly blocks = [new Block()];
  /** The greatest tick that each block may hold. */
  private readonly bounds = [Infinity];

  /** Negative counts take a job out again. */
  add(tick: number, processors: number, gpus: number): void {
    const { blocks, bounds } = this;
    const place = countBelow(bounds, tick);
    const block = blocks[place]!;
    block.add(tick, processors, gpus);
    if (block.ticks.length > MOST_IN_BLOCK) {
      const half = MOST_IN_BLOCK / 2;
      blocks.splice(place, 1, block.slice(0, half), block.slice(half));
      bounds.splice(place, 0, block.ticks[half - 1]!);
    } else if (block.ticks.length === 0 && place < blocks.length - 1) {
      blocks.splice(place, 1);
      bounds.splice(place, 1);
    }
  }

  /** The first end by which this many processors and GPUs will have come free. One of the counts must be positive. */
  freeing(processors: number, gpus: number): Shadow {
    let [extra, extraGpus, place] = [-processors, -gpus, 0];
    let block = this.blocks[0]!;
    while (extra + block.allProcessors < 0 || extraGpus + block.allGpus < 0) {
      extra += block.allProcessors;
      extraGpus += block.allGpus;
      block = this.blocks[++place]!;
    }
    let counted = 0;
    for (; extra < 0 || extraGpus < 0; counted++) {
      extra += block.processors[counted]!;
      extraGpus += block.gpus[counted]!;
    }
    return { shadow: block.ticks[counted - 1]!, extra, extraGpus };
  }
}
