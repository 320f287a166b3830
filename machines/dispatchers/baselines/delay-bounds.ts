import type { Cluster } from "../../cluster/cluster.ts";
import type { Least } from "../../cluster/least.ts";
import { type Job, serviceTicks } from "../../job.ts";
import type { Densest, QueueWatcher } from "../../machine/densest.ts";
import type { Task } from "../../machine/task.ts";
import { bucketFloor, bucketOf } from "../../magnitude-buckets.ts";

/** This gives two samples to each doubling of the key. More would cost more to update than they save. */
const BUCKETS_PER_SAMPLE = 512;
/** This exceeds the relative error that rounding can put in a cost or in its bound. */
const ROUNDING = 2 ** -44;

/** Each machine's delay at one key, from the tasks that wait. */
interface Sample {
  readonly key: number;
  readonly delays: Float64Array;
}

/** The delay is rounded down to whole ticks, so that sums of delays never drift. */
function delayFrom({ remainingTicks, weight }: Task, key: number): number {
  return remainingTicks < key * weight ? remainingTicks : Math.floor(key * weight);
}

/**
 * Lower bounds on each machine's cost, by which `greedy` rules machines out without walking their queues.
 *
 * A job of weight w that takes p adds w·(p + delay) to the weighted flow, where the delay is Σ min(remaining,
 * key·weight) over the machine's tasks, and the key is p/w. The delay is concave in the key, so it is kept at
 * sample keys, and interpolating between two samples gives a lower bound.
 */
export class DelayBounds implements QueueWatcher {
  private readonly samples: Sample[] = [];
  private readonly sampleAt = new Map<number, Sample>();
  /** The running task changes with the clock, so it is kept apart: its weight, and the soonest that it can end. */
  private readonly runningWeights: Float64Array;
  private readonly runningEnds: Float64Array;
  /** While every weight is a whole number, so is every cost. */
  private areWeightsWhole = true;

  constructor(private readonly cluster: Cluster) {
    this.runningWeights = new Float64Array(cluster.size);
    this.runningEnds = new Float64Array(cluster.size);
    cluster.watch(({ number, real }) => {
      const queue = real.discipline as Densest;
      queue.watcher = this;
      for (const task of queue.list().slice(1)) this.waits(task, 1);
      this.runs(number, queue.first, real.updatedAt);
    });
  }

  waits(task: Task, sign: 1 | -1): void {
    this.areWeightsWhole &&= Number.isInteger(task.weight);
    for (const { key, delays } of this.samples) delays[task.machine]! += sign * delayFrom(task, key);
  }

  runs(machine: number, task: Task | undefined, since: number = this.cluster.world.clock.now): void {
    this.areWeightsWhole &&= Number.isInteger(task?.weight ?? 0);
    this.runningWeights[machine] = task?.weight ?? 0;
    this.runningEnds[machine] = since + (task?.remainingTicks ?? 0);
  }

  /** Has `least` consider each machine that may beat its best. They are all busy or down, and of one speed. */
  search({ sizeTicks, weight }: Job, first: number, last: number, least: Least): void {
    const { runningWeights, runningEnds, cluster } = this;
    const { now } = cluster.world.clock;
    const ticks = serviceTicks(sizeTicks, cluster.speeds[first]!);
    const key = ticks / weight;
    const step = Math.floor(bucketOf(key) / BUCKETS_PER_SAMPLE);
    const { key: lowKey, delays: lows } = this.sample(step);
    const { key: highKey, delays: highs } = this.sample(step + 1);
    const share = (key - lowKey) / (highKey - lowKey);
    // Ties are common and go to the earlier machine. With whole costs, a later machine must be better by at least
    // 1.
    const leastGain = this.areWeightsWhole && Number.isInteger(weight) ? 1 : 0;

    for (let machine = first; machine <= last; machine++) {
      const longest = ((least.cost - leastGain) * (1 + ROUNDING)) / weight - ticks;
      for (; machine <= last; machine++) {
        const waiting = lows[machine]! + share * (highs[machine]! - lows[machine]!);
        // The two comparisons replace the running task's min(). Combining them as numbers avoids a branch that the
        // CPU predicts badly.
        const spare = longest - waiting;
        if (Number(runningEnds[machine]! - now <= spare) | Number(key * runningWeights[machine]! <= spare))
          break;
      }
      if (machine <= last) least.consider(machine);
    }
  }

  private sample(step: number): Sample {
    const known = this.sampleAt.get(step);
    if (known) return known;
    const { cluster } = this;
    const key = bucketFloor(step * BUCKETS_PER_SAMPLE);
    const delays = new Float64Array(cluster.size).map((_, machine) => {
      if (cluster.world.gauges.jobs(machine) < 2) return 0;
      const waiting = cluster.machine(machine).real.discipline.list().slice(1);
      return waiting.reduce((sum, task) => sum + delayFrom(task, key), 0);
    });
    this.samples.push({ key, delays });
    this.sampleAt.set(step, { key, delays });
    return { key, delays };
  }
}
