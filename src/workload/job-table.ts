import type { DetailName } from "../../machines/job-details.ts";
import { highestMachine, type MachineSet } from "../../machines/machine-set.ts";
import type { ClusterShape, TimeUnit } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { Fingerprint } from "../base/fingerprint.ts";
import { LIMITS } from "../base/limits.ts";
import { hashMachines, MachineSetPool, NumberColumn, pastLimit, TextColumn } from "./columns.ts";
import { DetailColumns, NamePool, SparseColumn } from "./detail-columns.ts";
import { digitsOf } from "./digits.ts";
import { footprintOf } from "./footprint.ts";
import { machineResolver } from "./machine-names.ts";
import type { Demand, Footprint, JobSpec, RequestFacts, Trace, Workload } from "./workload.ts";

/**
 * Names, such as a group's, that become machine numbers only once the cluster is known. Jobs with the same names
 * share one of these.
 */
export interface NamedMachines {
  readonly names: readonly string[];
}

export interface TableJob extends Omit<JobSpec, "id" | "machines">, RequestFacts {
  /** An id of nothing but digits may be given as a number, which avoids making a string. */
  readonly id: string | number;
  readonly machines: MachineSet | NamedMachines | undefined;
}

export interface TraceFacts {
  readonly unit: TimeUnit | undefined;
  readonly cluster: ClusterShape | undefined;
  readonly skipped: Readonly<Record<string, number>>;
  readonly notices: readonly string[];
  /** What errors call the input. */
  readonly file?: string;
  /** Whether a job that names a machine which the cluster lacks is skipped, rather than an error. */
  readonly skipUnknownMachines?: boolean;
}

/** Some of a table's jobs. */
interface Selection {
  /** The rows in order of release. Undefined means every row, in the order in which they were added. */
  readonly rows: Int32Array | undefined;
  readonly demand: Demand;
}

const ANYWHERE = 0;
/** An id that `String(Number(id))` gives back. */
const NUMERIC_ID = /^(0|[1-9]\d{0,14})$/;

/** Puts off a pass over every job until its result is first needed. */
function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

/** Jobs in columns, at a few dozen bytes each, so that tens of millions fit in memory. */
export class JobTable {
  length = 0;
  /** The highest machine that a job names by number, or -1. */
  highestMachine = -1;
  private readonly sizes = new NumberColumn();
  private readonly releases = new NumberColumn();
  private readonly weights = new NumberColumn();
  /** The id if it is a number; otherwise -1 minus its row in `textIds`. */
  private readonly ids = new NumberColumn();
  private readonly textIds = new TextColumn();
  /** Each job's line minus its row, which seldom changes and so takes little room. */
  private readonly lineShifts = new NumberColumn();
  /** Where each job may run: ANYWHERE, a positive handle in `sets`, or the bitwise NOT of an index in `named`. */
  private readonly places = new NumberColumn();
  private readonly sets = new MachineSetPool();
  private readonly named = new Map<NamedMachines, number>();
  private readonly details = new DetailColumns();
  private readonly serverNames = new NamePool("servers");
  private readonly servers = new SparseColumn();
  private readonly transits = new SparseColumn();
  private isSorted = true;
  private lastRelease = Number.NEGATIVE_INFINITY;
  private all: Selection | undefined;

  add({ id, release, size, weight, machines, details, server, transit }: TableJob, line = 0): void {
    if (this.length === LIMITS.jobs) throw pastLimit(LIMITS.jobs, "jobs");
    this.ids.add(typeof id === "number" ? id : NUMERIC_ID.test(id) ? Number(id) : -1 - this.textIds.add(id));
    this.releases.add(release);
    this.sizes.add(size);
    this.weights.add(weight);
    if (details) this.details.set(this.length, details);
    if (server !== undefined) {
      this.servers.set(this.length, this.serverNames.placeOf(server));
      this.transits.set(this.length, transit);
    }
    this.lineShifts.add(line - this.length++);
    this.places.add(machines === undefined ? ANYWHERE : this.place(machines));
    if (release < this.lastRelease) this.isSorted = false;
    this.lastRelease = release;
    this.all = undefined;
  }

  /** Removes one detail from every job. */
  forget(detail: DetailName): void {
    this.details.forget(detail);
  }

  get demand(): Demand {
    return this.everyJob().demand;
  }

  /** The release of the job at this place in the order of release. */
  releaseAt(place: number): number {
    const { rows } = this.everyJob();
    return this.releases.at(rows ? rows[place]! : place);
  }

  /** Each job as it was added, with its line. */
  *entries(): Generator<[job: TableJob, line: number]> {
    const lists = [...this.named.keys()];
    for (let row = 0; row < this.length; row++) {
      const place = this.places.at(row);
      const machines = place < 0 ? lists[~place] : this.machinesAt(row, []);
      const [server, transit] = [this.serverNames.at(this.servers.at(row)), this.transits.at(row)];
      const { id, release, size, weight, details } = this.jobAt(row, []);
      yield [
        { id, release, size, weight, machines, details, server, transit },
        row + this.lineShifts.at(row),
      ];
    }
  }

  toTrace(facts: TraceFacts): Trace {
    const { unit, cluster, notices } = facts;
    let measured: Footprint | undefined;
    const footprint = (): Footprint => {
      // Without details every job takes one processor, so a single job with all the work gives the same totals.
      measured ??= footprintOf(() =>
        this.details.isEmpty ? [{ size: this.demand.work }] : this.sizesAndDetails(),
      );
      return measured;
    };
    return { unit, cluster, notices, demand: this.demand, footprint, on: (shape) => this.on(shape, facts) };
  }

  private *sizesAndDetails(): Generator<Pick<JobSpec, "size" | "details">> {
    for (let row = 0; row < this.length; row++)
      yield { size: this.sizes.at(row), details: this.details.at(row) };
  }

  private place(machines: MachineSet | NamedMachines): number {
    if (Array.isArray(machines)) {
      this.highestMachine = Math.max(this.highestMachine, highestMachine(machines));
      return this.sets.add(machines);
    }
    const named = machines as NamedMachines;
    if (!this.named.has(named)) this.named.set(named, this.named.size);
    return ~this.named.get(named)!;
  }

  private everyJob(): Selection {
    this.all ??= this.select(this.isSorted ? undefined : this.rowsByRelease());
    return this.all;
  }

  private rowsByRelease(): Int32Array {
    const { releases } = this;
    const rows = new Int32Array(this.length).map((_, row) => row);
    return rows.sort((a, b) => releases.at(a) - releases.at(b) || a - b);
  }

  private select(rows: Int32Array | undefined): Selection {
    const jobs = rows?.length ?? this.length;
    let work = 0;
    for (let i = 0; i < jobs; i++) work += this.sizes.at(rows ? rows[i]! : i);
    const releaseAt = (i: number): number => (jobs === 0 ? 0 : this.releases.at(rows ? rows[i]! : i));
    return { rows, demand: { jobs, work, firstRelease: releaseAt(0), lastRelease: releaseAt(jobs - 1) } };
  }

  private on(cluster: ClusterShape, facts: TraceFacts): Workload {
    const { resolved, unknown } = this.resolve(cluster, facts);
    const selection = unknown
      ? this.select(this.rowsByRelease().filter((row) => !unknown[row]))
      : this.everyJob();
    const lost = this.length - selection.demand.jobs;
    const { rows, demand } = selection;
    const fingerprint = once(() => this.fingerprint(selection, resolved));
    const siteDetails = once(() => this.details.fingerprint("siteDetails", demand.jobs, rows));
    return {
      demand,
      skipped: lost > 0 ? { ...facts.skipped, "unknown-machine": lost } : facts.skipped,
      get fingerprint(): string {
        return fingerprint();
      },
      details: this.details.fingerprint("details", demand.jobs, rows),
      get siteDetails(): string | undefined {
        return siteDetails();
      },
      ...this.details.describe(),
      jobs: () => this.jobs(selection, resolved),
    };
  }

  /** The machines of each list of names, and a mark on each row that asks for what the cluster lacks. */
  private resolve(
    cluster: ClusterShape,
    { file, skipUnknownMachines }: TraceFacts,
  ): { resolved: MachineSet[]; unknown?: Uint8Array } {
    const resolve = machineResolver(cluster);
    const lists = [...this.named.keys()];
    const resolved = lists.map(({ names }) => {
      try {
        return resolve(names);
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
    if (this.highestMachine < cluster.machines && resolved.every((set) => set.length > 0))
      return { resolved };

    const unknown = new Uint8Array(this.length);
    for (let row = 0; row < this.length; row++) {
      const place = this.places.at(row);
      const highest = place > 0 ? highestMachine(this.sets.at(place)) : -1;
      if (place < 0 ? resolved[~place]!.length > 0 : highest < cluster.machines) continue;
      unknown[row] = 1;
      try {
        if (!skipUnknownMachines) resolve(place < 0 ? lists[~place]!.names : [highest]);
      } catch (error) {
        const { problem, remedy } = error as InputError;
        // A later job may name a higher machine still.
        const enough = `Correct the number, or use --machines ${this.highestMachine + 1} or more.`;
        const line = row + this.lineShifts.at(row) || undefined;
        throw new InputError(problem, place < 0 ? remedy : enough, { file, line });
      }
    }
    return { resolved, unknown };
  }

  private machinesAt(row: number, resolved: readonly MachineSet[]): MachineSet | undefined {
    const place = this.places.at(row);
    return place === ANYWHERE ? undefined : place < 0 ? resolved[~place] : this.sets.at(place);
  }

  /** The iterator is written by hand, because a generator would double the cost of making the jobs. */
  private jobs({ rows, demand }: Selection, resolved: readonly MachineSet[]): Iterable<JobSpec> {
    let i = 0;
    const next = (): IteratorResult<JobSpec> => {
      if (i === demand.jobs) return { done: true, value: undefined };
      const row = rows ? rows[i++]! : i++;
      return { done: false, value: this.jobAt(row, resolved) };
    };
    return { [Symbol.iterator]: () => ({ next }) };
  }

  private jobAt(row: number, resolved: readonly MachineSet[]): JobSpec {
    const id = this.ids.at(row);
    return {
      id: id < 0 ? this.textIds.at(-1 - id) : digitsOf(id),
      release: this.releases.at(row),
      size: this.sizes.at(row),
      weight: this.weights.at(row),
      machines: this.machinesAt(row, resolved),
      details: this.details.at(row),
    };
  }

  private fingerprint({ rows, demand }: Selection, resolved: readonly MachineSet[]): string {
    const print = new Fingerprint();
    for (let i = 0; i < demand.jobs; i++) {
      const row = rows ? rows[i]! : i;
      const id = this.ids.at(row);
      if (id < 0) print.text(this.textIds.at(-1 - id));
      else print.number(id);
      print.number(this.releases.at(row)).number(this.sizes.at(row)).number(this.weights.at(row));
      const place = this.places.at(row);
      if (place > 0) this.sets.hash(print, place);
      else if (place < 0) hashMachines(print, resolved[~place]!);
    }
    return print.hex;
  }
}
