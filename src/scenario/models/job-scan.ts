import { partitionFinder } from "../../../machines/dispatchers/batch/partitioning.ts";
import { formatMachines, machineSet } from "../../../machines/machine-set.ts";
import { type BatchPolicy, type ClusterShape, partitionsOf } from "../../../machines/setup.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import { Overlap } from "../../workload/footprint.ts";
import type { JobSpec, Workload } from "../../workload/workload.ts";
import type { ValidScenario } from "../schema.ts";

export const ONE_JOB_REMEDY = "or use a policy under which a job takes one machine, such as least-work.";

/** Finds, in one pass, the jobs that cannot run and the processors that the recorded starts need. */
export class JobScan {
  jobs = 0;
  readonly omitted: number[] = [];
  readonly counts: readonly number[];
  /** The processors that the record has in use in each partition. Only `recorded` needs them. */
  readonly overlaps: readonly Overlap[] | undefined;
  private readonly partitionsIn: ReturnType<typeof partitionFinder>;
  /** What the jobs that can run ask for, in processor-time. */
  readonly demand = { jobs: 0, work: 0, firstRelease: 0, lastRelease: 0 };
  private readonly gpus: number | undefined;
  /** The most that one job may take. */
  private readonly allowed: { readonly processors: readonly number[]; readonly gpus: number };
  private readonly gpuOverlap = new Overlap();
  private tooManyGpus = 0;
  private mostGpus = 0;
  private tooWide = 0;
  private widest = 0;
  private unrecorded = 0;
  private unrequested = 0;
  private underRequested = 0;

  constructor(
    cluster: ClusterShape,
    { gpus, widest }: Pick<ValidScenario, "gpus" | "widest">,
    private readonly policy: BatchPolicy,
    private readonly timescale: Timescale,
  ) {
    const ranges = partitionsOf(cluster);
    this.counts = ranges.map(([first, last]) => last - first + 1);
    this.gpus = gpus;
    this.allowed = {
      processors: this.counts.map((count, i) => Math.min(count, widest?.processors?.[i] ?? count)),
      gpus: Math.min(gpus ?? Infinity, widest?.gpus ?? Infinity),
    };
    this.partitionsIn = partitionFinder(ranges);
    this.overlaps = policy.name === "recorded" ? ranges.map(() => new Overlap()) : undefined;
  }

  add(job: JobSpec): void {
    const place = this.jobs++;
    const { processors = 1, requested, recordedStart, gpus = 0 } = job.details ?? {};
    const partitions = this.partitionsOf(job);
    if (partitions.every((partition) => this.allowed.processors[partition]! < processors)) {
      this.tooWide++;
      this.widest = Math.max(this.widest, processors);
      this.omitted.push(place);
    } else if (gpus > this.allowed.gpus) {
      this.tooManyGpus++;
      this.mostGpus = Math.max(this.mostGpus, gpus);
      this.omitted.push(place);
    } else if (!this.overlaps) {
      if (requested === undefined) this.unrequested++;
      else if (requested < job.size) this.underRequested++;
    } else if (recordedStart === undefined) {
      this.unrecorded++;
      this.omitted.push(place);
    } else {
      const start = this.timescale.tickAt(Math.max(recordedStart, job.release));
      const end = start + this.timescale.positiveTicks(job.size);
      this.overlaps[partitions[0]!]!.add(start, end, processors);
      if (gpus > 0 && this.gpus !== undefined) this.gpuOverlap.add(start, end, gpus);
    }
    if (this.omitted.at(-1) === place) return;
    if (this.demand.jobs++ === 0) this.demand.firstRelease = job.release;
    this.demand.lastRelease = job.release;
    this.demand.work += job.size * processors;
  }

  refuseGpuOverlap(): void {
    const { peak } = this.gpuOverlap;
    if (peak <= (this.gpus ?? Infinity)) return;
    const problem = `The record has up to ${formatCount(peak)} GPUs in use at once, and the cluster has ${this.gpus}.`;
    throw new InputError(problem, `Give --gpus ${peak} or more, or simulate the queue with --policy easy.`);
  }

  nothingToRun(): InputError {
    if (this.tooManyGpus === this.jobs)
      return new InputError(
        "Every job asks for more GPUs than the cluster has.",
        `Give --gpus ${this.mostGpus} or more.`,
      );
    return this.unrecorded > 0
      ? new InputError(
          "The input records no job's start, and the policy recorded needs them.",
          "Use a trace with start times or waits, or simulate the queue with --policy easy.",
        )
      : new InputError(
          "Every job is wider than its partition.",
          `The widest takes ${formatCount(this.widest, "processor")}: give --machines ${this.widest} or more.`,
        );
  }

  notices(): string[] {
    const { tooWide, unrecorded, unrequested, underRequested, policy } = this;
    const jobs = (count: number): string => formatCount(count, "job");
    const guesses = [
      unrequested && `${jobs(unrequested)} requested no time`,
      underRequested && `${jobs(underRequested)} ran longer than requested`,
    ].filter(Boolean);
    const isOptimistic = unrequested > 0 && policy.times === "requested";
    return [
      tooWide &&
        `Skipped as too-wide: ${jobs(tooWide)} of more processors than the partition has, up to ${formatCount(this.widest)}.`,
      this.tooManyGpus &&
        `Skipped as too-wide: ${jobs(this.tooManyGpus)} of more GPUs than the cluster has, up to ${formatCount(this.mostGpus)}.`,
      unrecorded && `Skipped as no-recorded-start: ${jobs(unrecorded)} whose start the input does not give.`,
      guesses.length > 0 &&
        `${guesses.join(", and ")}. For those the request is taken to be the true run time${isOptimistic ? ", which a real scheduler would not know" : ""}.`,
    ].filter((notice) => typeof notice === "string");
  }

  /** The jobs that are left, each confined to the same partitions of the grown cluster. */
  remaining(workload: Workload, grown: ClusterShape): Workload {
    const { omitted, partitionsIn } = this;
    const { demand, fingerprint, details, siteDetails } = workload;
    const skipped = { ...workload.skipped };
    for (const [cause, count] of [
      ["too-wide", this.tooWide + this.tooManyGpus],
      ["no-recorded-start", this.unrecorded],
    ] as const) {
      if (count > 0) skipped[cause] = (skipped[cause] ?? 0) + count;
    }
    const isGrown = grown.machines > this.counts.reduce((sum, count) => sum + count);
    const sets =
      (this.overlaps || isGrown) &&
      partitionsOf(grown).map((range) => (grown.groups.length > 0 ? machineSet([range]) : undefined));
    function* jobs(): Generator<JobSpec> {
      let [place, passed] = [0, 0];
      for (const job of workload.jobs()) {
        if (place++ === omitted[passed]) passed++;
        else yield sets && job.machines ? { ...job, machines: sets[partitionsIn(job.machines)![0]!] } : job;
      }
    }
    return {
      demand: { ...demand, jobs: this.jobs - omitted.length },
      fingerprint,
      details,
      siteDetails,
      skipped,
      omitted,
      jobs,
    };
  }

  private partitionsOf({ id, machines }: JobSpec): readonly number[] {
    const partitions = this.partitionsIn(machines);
    if (!partitions) {
      const problem = `Job ${quoted(id)} may run only on machines ${formatMachines(machines!)}, and a batch policy can confine a job only to whole groups.`;
      throw new InputError(problem, `Confine jobs to groups, ${ONE_JOB_REMEDY}`);
    }
    if (this.overlaps && partitions.length > 1) {
      const problem = `Job ${quoted(id)} may run in several groups, and the policy recorded needs to know where it ran.`;
      throw new InputError(problem, "Confine each job to one group, or do without groups.");
    }
    return partitions;
  }
}
