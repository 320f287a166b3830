import { Stage } from "../../machines/clock.ts";
import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import { ClockOverflow, IllegalMove } from "../../machines/errors.ts";
import type { RunEvent, RunStarted } from "../../machines/events.ts";
import { isInput, type Job } from "../../machines/job.ts";
import { detailsOf } from "../../machines/job-details.ts";
import { isOwn } from "../../machines/policies.ts";
import { InvariantChecker } from "../analysis/invariants/checker.ts";
import { Simulation } from "../engine/simulation.ts";
import { DamagedFile } from "../io/damaged-file.ts";
import { lineOf } from "../log/format.ts";
import type { LogReader } from "../log/reader.ts";
import { isSameEvent } from "./same-event.ts";

/** One of the three checks, and where it failed, if it did. */
export interface Check {
  readonly status: "passed" | "failed" | "skipped";
  readonly message: string;
  readonly line?: number;
  /** The line as it stands, and as simulating again writes it. */
  readonly found?: string;
  readonly expected?: string;
}

/** The three checks of a log. It is `ok` if none failed. */
export interface Verdict {
  readonly ok: boolean;
  /** How many events could be read. */
  readonly events: number;
  readonly integrity: Check;
  readonly invariants: Check;
  readonly simulation: Check;
}

const NO_QUEUES =
  " If the policy reads a job's queue, which this log does not hold, give it logsQueues: true and make the log again.";

/** Simulates a run again in step with its log, taking each arrival from the log as it comes. */
class Resimulation {
  difference: Check | undefined;
  private readonly simulation: Simulation | undefined;
  /** The first `emitted` are the events of the latest step. Emptying the array each time would be slow. */
  private readonly expected: RunEvent[] = [];
  private emitted = 0;
  private readonly mayLackQueues: boolean;
  private compared = 0;

  constructor({ setup }: RunStarted, custom: OwnPolicy | undefined) {
    const isCustom = isOwn(setup.policy.name);
    this.mayLackQueues = isCustom && setup.workload.siteDetails === undefined;
    if (isCustom && !custom) return;
    this.simulation = new Simulation(
      setup,
      (event) => {
        this.expected[this.emitted++] = event;
      },
      isCustom ? custom : undefined,
    );
  }

  get result(): Check {
    if (this.difference) return this.difference;
    if (this.simulation) return { status: "passed", message: "Simulating again gives the same events." };
    return { status: "skipped", message: "The run used a custom policy. Pass its file with --policy." };
  }

  /** `text` is the event's line, which is needed only if it may differ from what `lineOf` gives. */
  compare(event: RunEvent, text: string | undefined): void {
    if (this.difference) return;
    const isSealed = text !== undefined && (event.type === "run.started" || event.type === "job.arrived");
    if (isSealed && lineOf(event) !== text) {
      const what = event.type === "run.started" ? "The header" : `Event ${event.seq}, an arrival,`;
      const message = `${what} does not match its seal: it has been edited.`;
      this.difference = { status: "failed", line: event.seq + 1, found: text, message };
    } else if (this.simulation) {
      const next = this.next(this.simulation, event);
      if (text === undefined && next && isSameEvent(event, next)) return;
      const [found, expected] = [text ?? lineOf(event), next && lineOf(next)];
      if (expected === found) return;
      const message = `Event ${event.seq} is the first that differs.${this.mayLackQueues ? NO_QUEUES : ""}`;
      this.difference = { status: "failed", line: event.seq + 1, found, message, expected };
    }
  }

  /** The simulation's next event, on the assumption that the log is right about whether a job arrives now. */
  private next(simulation: Simulation, logged: RunEvent): RunEvent | undefined {
    if (this.compared === this.emitted) {
      this.compared = this.emitted = 0;
      try {
        while (this.emitted === 0 && this.step(simulation, logged));
      } catch (error) {
        if (!(error instanceof ClockOverflow || error instanceof IllegalMove)) throw error;
      }
    }
    return this.compared < this.emitted ? this.expected[this.compared++] : undefined;
  }

  private step(simulation: Simulation, logged: RunEvent): boolean {
    if (logged.type === "job.arrived" && isInput(logged)) {
      const { job: index, id, time: releaseTicks, size: sizeTicks, weight, machines } = logged;
      const job: Job = { index, id, releaseTicks, sizeTicks, weight, machines, details: detailsOf(logged) };
      return simulation.step(job) === "fired";
    }
    // Machines fail and recover between jobs too, when the simulation would otherwise take the run to be over.
    const isOutage = logged.type === "machine.failed" || logged.type === "machine.recovered";
    return isOutage
      ? simulation.fireBefore(logged.time, Stage.arrival)
      : simulation.step(undefined) === "fired";
  }
}

/** Checks a log's checksum, checks the invariants, and simulates the run again, all in one pass. */
export async function verifyLog(reader: LogReader, custom?: OwnPolicy): Promise<Verdict> {
  let checker: InvariantChecker | undefined;
  let resimulation: Resimulation | undefined;
  let events = 0;
  let damage: DamagedFile | undefined;
  try {
    for await (const batch of reader.batches({ checksSeals: true })) {
      for (const event of batch.events) {
        if (event.type === "run.started") {
          checker = new InvariantChecker(event.setup);
          resimulation = new Resimulation(event, custom);
        }
        checker!.add(event);
        events = event.seq;
        resimulation!.compare(event, batch.unusualLines.get(events));
      }
    }
  } catch (error) {
    if (!(error instanceof DamagedFile)) throw error;
    damage = error;
  }

  const unread: Check = { status: "skipped", message: "No event could be read." };
  const checks = {
    integrity: integrityOf(reader, damage, checker ? events + 1 : 0),
    invariants: checker ? invariantsOf(checker) : unread,
    simulation: resimulation?.result ?? unread,
  };
  return { ok: Object.values(checks).every(({ status }) => status !== "failed"), events, ...checks };
}

function integrityOf(reader: LogReader, damage: DamagedFile | undefined, linesRead: number): Check {
  if (damage) return { status: "failed", message: damage.problem, line: damage.place.line ?? linesRead + 1 };
  const failed = { status: "failed", line: linesRead + 1 } as const;
  if (!reader.isComplete)
    return { ...failed, message: "The log is incomplete: it breaks off before its footer." };
  if (reader.isAltered) return { ...failed, message: "The checksum does not match the lines above it." };
  return { status: "passed", message: "The count and the checksum match." };
}

function invariantsOf({ violation }: InvariantChecker): Check {
  if (!violation) return { status: "passed", message: "All hold." };
  return {
    status: "failed",
    message: `${violation.message} (${violation.invariant})`,
    line: violation.seq + 1,
  };
}
