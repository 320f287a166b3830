import { lastValueFrom, type Observable } from "rxjs";
import {
  type JobRejected,
  PHASE_ENDINGS,
  type PhaseEnding,
  REJECTION_REASONS,
  type RejectionReason,
  type RunEvent,
} from "../../machines/events.ts";
import { capacityOf, hasPhases, type Setup } from "../../machines/setup.ts";
import { Timescale } from "../../machines/timescale.ts";
import { formatShare } from "../base/format.ts";
import { Distribution } from "./distribution.ts";
import { foldRun } from "./fold.ts";
import { Norm } from "./norm.ts";
import type { Summary } from "./summary.ts";

const IDLE = -1;

class Amount {
  jobs = 0;
  weight = 0;
  ticks = 0;

  add(weight: number, ticks: number): void {
    this.jobs++;
    this.weight += weight;
    this.ticks += ticks;
  }
}

/** Twelve digits drop the noise of summation, and the last bits in which engines' powers differ. */
const tidy = (value: number): number => Number(value.toPrecision(12));
const ratio = (part: number, whole: number): number => (whole > 0 ? tidy(part / whole) : 0);

/** Folds events into a Summary, in memory that does not grow with the run. */
export class Tally {
  /** In ticks. */
  readonly flows = new Distribution();
  private readonly arrived = new Amount();
  private readonly rejected = new Amount();
  /** Its ticks are flow. */
  private readonly completed = new Amount();
  private readonly byReason = new Map<RejectionReason, Amount>();
  private readonly byEnding = new Map<PhaseEnding, number>();
  private readonly norm: Norm;
  private readonly workingSince: Float64Array;
  private weightedFlow = 0;
  private longestFlow = 0;
  private peakShare = 0;
  private busyTicks = 0;
  private firstRelease = 0;
  private lastRelease = 0;
  private lastOutcome = 0;
  private lastWork = 0;
  /** The header is not one of them. */
  private events = -1;
  private complete = false;

  constructor(readonly setup: Setup) {
    this.norm = new Norm(setup.norm);
    this.workingSince = new Float64Array(setup.machines).fill(IDLE);
  }

  get arrivals(): number {
    return this.arrived.jobs;
  }

  add(event: RunEvent): void {
    this.events++;
    switch (event.type) {
      case "job.arrived":
        if (this.arrived.jobs === 0) this.firstRelease = event.time;
        this.lastRelease = event.time;
        this.arrived.add(event.weight, event.size);
        break;
      case "work.started":
        this.workingSince[event.machine] = this.lastWork = event.time;
        break;
      case "work.stopped":
        this.stopWork(event.machine, event.time);
        break;
      case "job.completed":
        this.stopWork(event.machine, event.time);
        this.addFlow(event.flow, event.weight);
        this.lastOutcome = event.time;
        break;
      case "job.rejected":
        this.addRejection(event);
        this.lastOutcome = event.time;
        break;
      case "run.ended":
        this.complete = true;
        break;
      case "phase.ended":
        this.byEnding.set(event.ending, (this.byEnding.get(event.ending) ?? 0) + 1);
        break;
    }
  }

  summary(): Summary {
    const { setup, arrived, rejected, completed, flows, complete } = this;
    const timescale = new Timescale(setup);
    const end = Math.max(this.lastOutcome, this.lastRelease, this.lastWork);
    const duration = arrived.jobs > 0 ? end - this.firstRelease : 0;
    const busy = this.workingSince.reduce(
      (sum, since) => sum + (since === IDLE ? 0 : end - since),
      this.busyTicks,
    );

    const reasons = REJECTION_REASONS.filter((reason) => this.byReason.has(reason));
    const perReason = (figure: (amount: Amount) => number): Summary["rejected"]["byReason"] =>
      Object.fromEntries(reasons.map((reason) => [reason, figure(this.byReason.get(reason)!)]));
    const endings = PHASE_ENDINGS.filter((ending) => this.byEnding.has(ending));
    const bad = this.byEnding.get("estimate-lowered") ?? 0;
    const percentile = (percent: number): number =>
      timescale.units(Math.min(Math.round(flows.percentile(percent)), this.longestFlow));

    return {
      id: setup.id,
      policy: setup.policy,
      machines: setup.machines,
      norm: setup.norm,
      unit: setup.unit,
      complete,
      events: Math.max(this.events, 0),
      jobs: {
        arrived: arrived.jobs,
        completed: completed.jobs,
        rejected: rejected.jobs,
        skipped: Object.values(setup.workload.skipped).reduce((sum, count) => sum + count, 0),
      },
      skipped: { byCause: setup.workload.skipped },
      rejected: {
        countShare: ratio(rejected.jobs, arrived.jobs),
        weightShare: ratio(rejected.weight, arrived.weight),
        workShare: ratio(rejected.ticks, arrived.ticks),
        peakWeightShare: tidy(this.peakShare),
        expiredWeightShare: ratio(this.byReason.get("expired")?.weight ?? 0, arrived.weight),
        byReason: perReason((amount) => amount.jobs),
        weightShareByReason: perReason((amount) => ratio(amount.weight, arrived.weight)),
      },
      flow: {
        mean: ratio(timescale.units(completed.ticks), completed.jobs),
        weightedMean: ratio(timescale.units(this.weightedFlow), completed.weight),
        p50: percentile(50),
        p95: percentile(95),
        p99: percentile(99),
        max: timescale.units(this.longestFlow),
        norm: tidy(timescale.units(this.norm.value)),
        percentileError: flows.isExact ? 0 : 0.0005,
      },
      phases: {
        good: endings.reduce((sum, ending) => sum + this.byEnding.get(ending)!, 0) - bad,
        bad,
        byEnding: Object.fromEntries(endings.map((ending) => [ending, this.byEnding.get(ending)])),
      },
      offeredLoad: ratio(
        arrived.ticks,
        capacityOf(setup) * (this.lastRelease - this.firstRelease || duration),
      ),
      utilisation: ratio(busy, setup.machines * duration),
      duration: timescale.units(duration),
      notes: this.notes(),
    };
  }

  private notes(): string[] {
    const { policy, groups, outages } = this.setup;
    const notes = [];
    if (policy.budget !== undefined && this.peakShare > policy.budget) {
      notes.push(
        `The budget of ${formatShare(policy.budget)} was exceeded: the rejected share of weight reached ` +
          `${formatShare(this.peakShare)}. A budget does not cover ` +
          (hasPhases(policy) ? "expiries or constants that you set." : "a cap or a timeout."),
      );
    }
    if (outages.length > 0 || groups.some((group) => group.speed !== 1)) {
      notes.push("This cluster has speeds or outages. The paper's guarantees assume neither.");
    }
    return notes;
  }

  private stopWork(machine: number, time: number): void {
    const since = this.workingSince[machine]!;
    if (since !== IDLE) this.busyTicks += time - since;
    this.workingSince[machine] = IDLE;
    this.lastWork = time;
  }

  private addFlow(flow: number, weight: number): void {
    this.completed.add(weight, flow);
    this.weightedFlow += weight * flow;
    if (flow > this.longestFlow) this.longestFlow = flow;
    this.norm.add(flow, weight);
    this.flows.add(flow);
  }

  private addRejection({ reason, weight, size }: JobRejected): void {
    if (!this.byReason.has(reason)) this.byReason.set(reason, new Amount());
    this.byReason.get(reason)!.add(weight, size);
    this.rejected.add(weight, size);
    if (this.arrived.weight > 0)
      this.peakShare = Math.max(this.peakShare, this.rejected.weight / this.arrived.weight);
  }
}

/** The summary of a run, live or replayed. */
export async function summarise(events: Observable<RunEvent>): Promise<Summary> {
  const tally = await lastValueFrom(events.pipe(foldRun((setup) => new Tally(setup))));
  return tally.summary();
}
