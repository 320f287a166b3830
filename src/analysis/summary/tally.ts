import { lastValueFrom, type Observable } from "rxjs";
import { type JobArrived, PHASE_ENDINGS, type PhaseEnding, type RunEvent } from "../../../machines/events.ts";
import { capacityOf, placesOf, type Setup, statedCluster } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { ratio, sum, sumOf, tidy } from "../../base/numbers.ts";
import { type Fold, foldRun } from "../events/fold.ts";
import type { Ignored, OutageType, PhaseType, PlanType, RunType } from "../events/ignored.ts";
import { type Completion, type InputOutcome, type JobOutcome, Outcomes } from "../jobs/outcomes.ts";
import { RequestTally } from "../requests/request-tally.ts";
import { caveatsOn } from "../wording/caveats.ts";
import { Amount } from "./amount.ts";
import type { Distribution } from "./distribution.ts";
import { GroupWaits } from "./group-waits.ts";
import { Norm } from "./norm.ts";
import { Payers } from "./payers.ts";
import { Rejections } from "./rejections.ts";
import type { Summary } from "./summary.ts";
import { Times } from "./times.ts";

/**
 * Folds events into a Summary. Its memory grows with the jobs in flight and the users, and not with the run's length.
 */
export class Tally implements Fold {
  readonly times = new Times();
  private readonly arrived = new Amount();
  private readonly rejections = new Rejections(this.arrived);
  private readonly byEnding = new Map<PhaseEnding, number>();
  private readonly outcomes: Outcomes;
  private readonly requests: RequestTally | undefined;
  private readonly payers: Payers;
  private readonly userWaits: GroupWaits | undefined;
  private readonly queueWaits: GroupWaits | undefined;
  private readonly norm: Norm;
  private completedWeight = 0;
  private weightedFlow = 0;
  private firstRelease = 0;
  private lastRelease = 0;
  /** The last time that work began or stopped, or a job ended. */
  private lastChange = 0;
  /** The count starts at -1 because it leaves out `run.started`, the log's header. */
  private events = -1;
  private complete = false;

  constructor(readonly setup: Setup) {
    this.outcomes = new Outcomes(setup);
    this.requests = setup.clients && new RequestTally(setup, this.outcomes);
    this.payers = new Payers(setup);
    if (setup.workload.details) this.userWaits = new GroupWaits("user");
    if (setup.workload.siteDetails) this.queueWaits = new GroupWaits("queue");
    this.norm = new Norm(setup.norm);
  }

  get flows(): Distribution {
    return this.times.flows;
  }

  /** With clients, the latencies of the requests that succeeded, in ticks. */
  get latencies(): Distribution | undefined {
    return this.requests?.latencies;
  }

  /** How many of the input's jobs have arrived. */
  get arrivals(): number {
    return this.requests?.count ?? this.arrived.jobs;
  }

  /** Returns the outcome of the job that the event ends, so that a caller needs no second fold for it. */
  add(event: RunEvent): JobOutcome | undefined {
    const ended = this.addToJobs(event);
    this.requests?.add(event, ended);
    return ended;
  }

  /** Does what `add` does, but returns outcomes of the input's jobs, on whose numbers all runs of that input agree. */
  addForInput(event: RunEvent): InputOutcome | undefined {
    const ended = this.addToJobs(event);
    return this.requests ? this.requests.add(event, ended) : ended;
  }

  private addToJobs(event: RunEvent): JobOutcome | undefined {
    this.events++;
    // The commonest events skip `Outcomes.add`, since V8 is quicker in a function that sees one shape of event.
    switch (event.type) {
      case "job.arrived":
        this.addArrival(event);
        break;
      case "work.started":
        this.lastChange = event.time;
        this.outcomes.occupancy.start(event);
        break;
      case "job.completed":
        this.lastChange = event.time;
        return this.addCompletion(this.outcomes.complete(event));
      case "work.stopped":
      case "job.allocated":
      case "job.rejected":
        this.lastChange = event.time;
        return this.addIfRejected(this.outcomes.add(event));
      case "phase.ended":
        this.byEnding.set(event.ending, (this.byEnding.get(event.ending) ?? 0) + 1);
        break;
      case "run.ended":
        this.complete = true;
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | PlanType
          | PhaseType
          | OutageType
          | `job.${"dispatched" | "queued" | "reserved" | "shelved"}`
        >;
    }
    return undefined;
  }

  summary(): Summary {
    const { setup, arrived, flows, complete } = this;
    const timescale = new Timescale(setup);
    const stated = statedCluster(setup);
    const end = Math.max(this.lastChange, this.lastRelease);
    const duration = arrived.jobs > 0 ? end - this.firstRelease : 0;
    const rejected = { ...this.rejections.summary(timescale), ...this.payers.whoPays() };
    const { flow, wait, slowdown } = this.times.statistics(timescale);
    const waitByUser = this.userWaits?.rows(timescale) ?? [];
    const waitByQueue = this.queueWaits?.rows(timescale) ?? [];
    const requests = this.requests?.summary();
    const jobs = {
      arrived: arrived.jobs,
      completed: flows.count,
      rejected: this.rejections.jobs,
      skipped: sum(Object.values(setup.workload.skipped)),
      users: this.payers.users,
    };

    return {
      id: setup.id,
      policy: setup.policy,
      machines: setup.machines,
      ...(stated.machines < setup.machines && { addedMachines: setup.machines - stated.machines }),
      ...(setup.slots && { slots: setup.slots }),
      norm: setup.norm,
      unit: setup.unit,
      complete,
      events: Math.max(this.events, 0),
      ...(requests && { clients: setup.clients, requests }),
      jobs,
      skipped: { byCause: setup.workload.skipped },
      rejected,
      flow: {
        ...flow,
        weightedMean: ratio(timescale.units(this.weightedFlow), this.completedWeight),
        norm: tidy(timescale.units(this.norm.value)),
        percentileError: flows.isExact ? 0 : 0.0005,
      },
      wait,
      ...(waitByUser.length > 0 && { waitByUser }),
      ...(waitByQueue.length > 0 && { waitByQueue }),
      slowdown,
      phases: this.phases(),
      offeredLoad: ratio(
        arrived.work,
        capacityOf(stated) * (this.lastRelease - this.firstRelease || duration),
      ),
      utilisation: ratio(this.outcomes.occupancy.busyTicks(end), placesOf(stated) * duration),
      duration: timescale.units(duration),
      notes: caveatsOn(setup, { jobs, rejected, requests }),
    };
  }

  private phases(): Summary["phases"] {
    const endings = PHASE_ENDINGS.filter((ending) => this.byEnding.has(ending));
    const bad = this.byEnding.get("estimate-lowered") ?? 0;
    return {
      good: sumOf(endings, (ending) => this.byEnding.get(ending)!) - bad,
      bad,
      byEnding: Object.fromEntries(endings.map((ending) => [ending, this.byEnding.get(ending)])),
    };
  }

  private addArrival(arrival: JobArrived): void {
    if (this.arrived.jobs === 0) this.firstRelease = arrival.time;
    this.lastRelease = arrival.time;
    const work = this.outcomes.arrive(arrival);
    this.arrived.add(arrival.weight, work);
    this.payers.submit(arrival, work);
  }

  private addIfRejected(ended: JobOutcome | undefined): JobOutcome | undefined {
    if (ended?.outcome === "rejected") {
      this.rejections.add(ended);
      this.payers.charge(ended);
    }
    return ended;
  }

  private addCompletion(completion: Completion): Completion {
    const { flow, weight } = completion;
    this.times.add(completion);
    this.userWaits?.add(completion);
    this.queueWaits?.add(completion);
    this.completedWeight += weight;
    this.weightedFlow += weight * flow;
    this.norm.add(flow, weight);
    return completion;
  }
}

/** The summary of a run, live or replayed. */
export async function summarise(events: Observable<RunEvent>): Promise<Summary> {
  const tally = await lastValueFrom(events.pipe(foldRun((setup) => new Tally(setup))));
  return tally.summary();
}
