import { assert } from "../../assert.ts";
import { IllegalMove } from "../../errors.ts";
import type { Rejection } from "../../events.ts";
import type { InspectorView } from "../../inspection.ts";
import type { Job } from "../../job.ts";
import { backfillKey, QUEUE_KEYS } from "../../queue-order.ts";
import { type BatchPolicy, type ClusterShape, partitionsOf } from "../../setup.ts";
import type { AdmissionRequest, Shedder } from "../../shedders/shedder.ts";
import { shedderFor } from "../../shedders/shedders.ts";
import type { Address, Receiver } from "../../supervisor.ts";
import type { World } from "../../world.ts";
import type { BatchScheduler } from "../custom/batch-scheduler.ts";
import { CustomScheduler } from "../custom/custom-scheduler.ts";
import type { Arrival, Dispatcher } from "../dispatcher.ts";
import { overCap, timeoutTicks } from "../limits.ts";
import { totalsView } from "../totals-view.ts";
import { Conservative } from "./conservative.ts";
import { Easy } from "./easy.ts";
import { Fcfs } from "./fcfs.ts";
import { Partition, type PartitionRules } from "./partition.ts";
import { PartitionJob, requestedWork } from "./partition-job.ts";
import { partitionFinder } from "./partitioning.ts";
import { Recorded } from "./recorded.ts";
import type { BatchRequest, Scheduler } from "./scheduler.ts";

/** The dispatcher actor of a batch cluster: it admits each job to a partition, or rejects it. */
export class BatchDispatcher implements Dispatcher, Receiver<Arrival> {
  readonly partitions: readonly Partition[];
  private readonly address: Address<Arrival>;
  private readonly partitionsIn: ReturnType<typeof partitionFinder>;
  private readonly shedder: Shedder | undefined;
  /** These count requested work, since a shedder under a batch policy goes by requests. */
  private readonly totals = { arrivedWeight: 0, rejectedWeight: 0, arrivedTicks: 0, rejectedTicks: 0 };
  private inFlight = 0;
  /** An actor cannot reply to a message, so it leaves here what it made of the latest arrival. */
  private admitted: PartitionJob | undefined = undefined;

  constructor(
    private readonly policy: BatchPolicy,
    cluster: ClusterShape,
    private readonly world: World,
    own?: BatchScheduler,
  ) {
    const rules: PartitionRules = {
      schedulerFor(partition, number): Scheduler {
        const order = QUEUE_KEYS[policy.order];
        switch (policy.name) {
          case "fcfs":
            return new Fcfs(partition, order);
          case "easy":
            return new Easy(partition, order, backfillKey(policy));
          case "conservative":
            return new Conservative(partition);
          case "recorded":
            return new Recorded(partition);
          case "custom-batch":
            assert(own, "A custom policy comes with its code.");
            return new CustomScheduler(own, partition, order, cluster.groups[number]?.name, world);
        }
      },
      patienceTicks: timeoutTicks(policy, world.timescale),
      onLeft: (job, outcome) => {
        this.inFlight--;
        if (outcome === "rejected") this.charge(job);
      },
    };
    const ranges = partitionsOf(cluster);
    this.partitions = ranges.map((range, number) => new Partition(number, range, rules, world));
    this.partitionsIn = partitionFinder(ranges);
    this.shedder = shedderFor(policy, this.totals, cluster.machines, world);
    this.address = world.supervisor.spawn("dispatcher", this);
  }

  get isDry(): boolean {
    return this.inFlight === 0;
  }

  arrive(job: Job): PartitionJob | undefined {
    this.admitted = undefined;
    this.world.supervisor.send(this.address, { type: "job.arrived", job });
    return this.admitted;
  }

  cancel(job: PartitionJob, rejection: Rejection): void {
    this.partitions[job.partition]!.send({ type: "cancel", job, rejection });
  }

  inspectorView(): InspectorView {
    return totalsView(this.totals, this.world);
  }

  receive({ job: arrived }: Arrival): void {
    const job = new PartitionJob(arrived, this.policy.times);
    const partition = this.partitionFor(arrived, job.processors);
    this.totals.arrivedWeight += job.weight;
    this.totals.arrivedTicks += requestedWork(job);
    const rejection =
      this.shedder?.rejectionFor(admissionRequest(job, partition)) ?? overCap(this.policy, partition.waiting);
    if (rejection) {
      this.charge(job);
      this.world.journal.rejected(job, undefined, rejection);
      return;
    }
    this.inFlight++;
    this.admitted = job;
    partition.send({ type: "accept", job });
  }

  close(): void {
    if (this.isDry) return;
    const move = `schedule left ${this.inFlight} waiting, with nothing running and nothing more to arrive.`;
    throw new IllegalMove(move, "Every job must start in the end: start one whenever the partition is idle.");
  }

  /** Of the job's partitions that are wide enough, the one with the least backlog. */
  private partitionFor({ id, machines }: Job, processors: number): Partition {
    let best: Partition | undefined;
    for (const number of this.partitionsIn(machines) ?? []) {
      const partition = this.partitions[number]!;
      if (partition.processors >= processors && (!best || partition.backlogTicks < best.backlogTicks))
        best = partition;
    }
    // A run leaves such jobs out before it starts, so only a log that has been edited can have one.
    if (!best) throw new IllegalMove(`Job "${id}" fits no partition.`, "A job runs within one partition.");
    return best;
  }

  private charge(job: BatchRequest): void {
    this.totals.rejectedWeight += job.weight;
    this.totals.rejectedTicks += requestedWork(job);
  }
}

function admissionRequest(
  job: BatchRequest,
  { processors, backlogTicks, waiting, free }: Partition,
): AdmissionRequest {
  const canStartNow = (): boolean => waiting === 0 && job.processors <= free;
  return {
    weight: job.weight,
    workTicks: requestedWork(job),
    machines: processors,
    backlogTicks,
    canStartNow,
  };
}
