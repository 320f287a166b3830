import { assert } from "../../assert.ts";
import { ClockOverflow, IllegalMove } from "../../errors.ts";
import type { Rejection } from "../../events.ts";
import type { InspectorView } from "../../inspection.ts";
import type { Job } from "../../job.ts";
import { backfillKey, QUEUE_KEYS } from "../../queue-order.ts";
import { type BatchPolicy, followsSiteRules, partitionsOf, type Setup } from "../../setup.ts";
import type { AdmissionRequest, Shedder } from "../../shedders/shedder.ts";
import { shedderFor } from "../../shedders/shedders.ts";
import type { Address, Receiver } from "../../supervisor.ts";
import type { World } from "../../world.ts";
import type { BatchScheduler } from "../custom/batch-scheduler.ts";
import { CustomScheduler } from "../custom/custom-scheduler.ts";
import type { OwnCode } from "../custom/own-policy.ts";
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
import { SiteLedger } from "./site/site-ledger.ts";
import { SitePasses } from "./site/site-passes.ts";
import { SiteScheduler } from "./site/site-scheduler.ts";

/** The dispatcher actor of a batch cluster: it admits each job to a partition, or rejects it. */
export class BatchDispatcher implements Dispatcher, Receiver<Arrival> {
  readonly partitions: readonly Partition[];
  readonly expiresByMachine = true;
  private readonly address: Address<Arrival>;
  private readonly partitionsIn: ReturnType<typeof partitionFinder>;
  private readonly shedder: Shedder | undefined;
  /** These count requested work, since a shedder under a batch policy goes by requests. */
  private readonly totals = { arrivedWeight: 0, rejectedWeight: 0, arrivedTicks: 0, rejectedTicks: 0 };
  private readonly ledger: SiteLedger | undefined;
  private inFlight = 0;
  /** An actor cannot reply to a message, so it leaves here what it made of the latest arrival. */
  private admitted: PartitionJob | undefined = undefined;

  constructor(
    private readonly policy: BatchPolicy,
    setup: Setup,
    private readonly world: World,
    holdRandom: (job: Job) => number,
    own?: OwnCode<BatchScheduler>,
  ) {
    const ledger = followsSiteRules(setup) ? new SiteLedger(setup, policy, world, holdRandom) : undefined;
    this.ledger = ledger;
    const rules: PartitionRules = {
      schedulerFor(partition, number): Scheduler {
        if (policy.name === "custom-batch") {
          assert(own, "A custom policy comes with its code.");
          const custom = new CustomScheduler(
            own,
            partition,
            policy,
            setup.groups[number]?.name,
            world,
            ledger,
          );
          return ledger ? new SitePasses(custom, partition, ledger) : custom;
        }
        if (ledger) return new SitePasses(new SiteScheduler(policy, partition, ledger), partition, ledger);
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
        }
      },
      patienceTicks: timeoutTicks(policy, world.timescale),
      onLeft: (job, outcome) => {
        this.inFlight--;
        if (outcome === "rejected") this.charge(job);
        // Limits span the partitions, so the end of a job in one can let a job start in another.
        if (ledger && job.machines && this.partitions.length > 1)
          for (const partition of this.partitions)
            if (partition.waiting > 0) partition.send({ type: "wake" });
      },
    };
    const ranges = partitionsOf(setup);
    this.partitions = ranges.map((range, number) => new Partition(number, range, rules, world));
    this.partitionsIn = partitionFinder(ranges);
    this.shedder = shedderFor(policy, this.totals, setup.machines, world);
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
    this.partitions[job.partition]!.cancel(job, rejection);
  }

  inspectorView(): InspectorView {
    return totalsView(this.totals, this.world);
  }

  receive({ job: arrived }: Arrival): void {
    const job = new PartitionJob(arrived, this.policy.times, this.ledger?.arrive(arrived));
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
    // A built-in policy leaves a job waiting only for a rule that ends later than the clock can count.
    if (this.policy.name !== "custom-batch") throw new ClockOverflow();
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
