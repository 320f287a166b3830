import { highestMachine, type MachineSet } from "../../machines/machine-set.ts";
import type { ClusterShape, TimeUnit } from "../../machines/setup.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { doubled, MachineSetPool, pastLimit, TextColumn } from "./columns.ts";
import { Fingerprint } from "./fingerprint.ts";
import { machineResolver } from "./machine-names.ts";
import type { Demand, JobSpec, Trace, Workload } from "./workload.ts";

/** Machines that only a cluster can number, such as a group's. Jobs with the same names share one of these. */
export interface NamedMachines {
  readonly names: readonly string[];
}

export interface TableJob extends Omit<JobSpec, "machines"> {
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

const ANYWHERE = 0;

/** Jobs in columns, at some 40 bytes each, so that tens of millions fit in memory. */
export class JobTable {
  length = 0;
  /** The highest machine that a job names by number, or -1. */
  highestMachine = -1;
  private readonly ids = new TextColumn();
  private releases = new Float64Array(1024);
  private sizes = new Float64Array(1024);
  private weights = new Float64Array(1024);
  private lines = new Int32Array(1024);
  /** ANYWHERE, a handle in `sets`, or the inverse of a place in `named`. */
  private places = new Int32Array(1024);
  /** Rows by release, once they have been asked for. */
  private order = new Int32Array();
  private readonly sets = new MachineSetPool();
  private readonly named = new Map<NamedMachines, number>();

  add({ id, release, size, weight, machines }: TableJob, line = 0): void {
    const row = this.length;
    if (row === LIMITS.jobs) throw pastLimit(LIMITS.jobs, "jobs");
    if (row === this.releases.length) this.grow();
    this.ids.add(id);
    // Adding 0 turns -0 into 0, which has other bits.
    this.releases[row] = release + 0;
    this.sizes[row] = size;
    this.weights[row] = weight + 0;
    this.lines[row] = line;
    this.places[row] = machines === undefined ? ANYWHERE : this.place(machines);
    this.length++;
  }

  get demand(): Demand {
    return this.demandOf(this.rowsByRelease());
  }

  get allSizes(): Float64Array {
    return this.sizes.subarray(0, this.length);
  }

  toTrace(facts: TraceFacts): Trace {
    const rows = this.rowsByRelease();
    const { unit, cluster, notices } = facts;
    return {
      unit,
      cluster,
      notices,
      demand: this.demandOf(rows),
      on: (shape) => this.on(shape, rows, facts),
    };
  }

  private grow(): void {
    this.releases = doubled(this.releases);
    this.sizes = doubled(this.sizes);
    this.weights = doubled(this.weights);
    this.lines = doubled(this.lines);
    this.places = doubled(this.places);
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

  private rowsByRelease(): Int32Array {
    if (this.order.length === this.length) return this.order;
    const { releases } = this;
    const rows = new Int32Array(this.length);
    let isSorted = true;
    for (let row = 1; row < rows.length; row++) {
      rows[row] = row;
      if (releases[row]! < releases[row - 1]!) isSorted = false;
    }
    this.order = isSorted ? rows : rows.sort((a, b) => releases[a]! - releases[b]! || a - b);
    return this.order;
  }

  private demandOf(rows: Int32Array): Demand {
    if (rows.length === 0) return { jobs: 0, work: 0, firstRelease: 0, lastRelease: 0 };
    let work = 0;
    for (let i = 0; i < rows.length; i++) work += this.sizes[rows[i]!]!;
    const [firstRelease, lastRelease] = [this.releases[rows[0]!]!, this.releases[rows.at(-1)!]!];
    return { jobs: rows.length, work, firstRelease, lastRelease };
  }

  private on(cluster: ClusterShape, allRows: Int32Array, facts: TraceFacts): Workload {
    const { resolved, unknown } = this.resolve(cluster, facts);
    const rows = unknown ? allRows.filter((row) => !unknown[row]) : allRows;
    const lost = allRows.length - rows.length;
    const jobs = (): Iterable<JobSpec> => this.jobs(rows, resolved);
    let fingerprint: string | undefined;
    return {
      demand: this.demandOf(rows),
      skipped: lost > 0 ? { ...facts.skipped, "unknown-machine": lost } : facts.skipped,
      get fingerprint(): string {
        fingerprint ??= fingerprintOf(jobs());
        return fingerprint;
      },
      jobs,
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
      const place = this.places[row]!;
      const highest = place > 0 ? highestMachine(this.sets.at(place)) : -1;
      if (place < 0 ? resolved[~place]!.length > 0 : highest < cluster.machines) continue;
      unknown[row] = 1;
      try {
        if (!skipUnknownMachines) resolve(place < 0 ? lists[~place]!.names : [highest]);
      } catch (error) {
        throw (error as InputError).at({ file, line: this.lines[row] || undefined });
      }
    }
    return { resolved, unknown };
  }

  private *jobs(rows: Int32Array, resolved: readonly MachineSet[]): Generator<JobSpec> {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const place = this.places[row]!;
      yield {
        id: this.ids.at(row),
        release: this.releases[row]!,
        size: this.sizes[row]!,
        weight: this.weights[row]!,
        machines: place === ANYWHERE ? undefined : place < 0 ? resolved[~place] : this.sets.at(place),
      };
    }
  }
}

function fingerprintOf(jobs: Iterable<JobSpec>): string {
  const print = new Fingerprint();
  for (const { id, release, size, weight, machines } of jobs) {
    print.text(id).number(release).number(size).number(weight);
    if (machines === undefined) continue;
    for (const part of machines) {
      if (typeof part === "number") print.word(part);
      else print.word(~part[0]).word(part[1]);
    }
  }
  return print.hex;
}
