import { detailsOf, type JobDetails } from "../../../machines/job-details.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import type { TimeUnit } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { pastLimit } from "../columns.ts";
import { JobTable, type TableJob } from "../job-table.ts";
import type { Trace } from "../workload.ts";
import { clustersOf, type StatedSizes } from "./clusters.ts";
import type { Format } from "./formats.ts";
import { Groups, Pool } from "./groups.ts";
import type { TraceOptions } from "./options.ts";
import { ValueMap } from "./value-map.ts";
import type { Role } from "./vocabulary.ts";

/** A job as a record states it, before the rule for wide jobs applies. */
export interface JobRecord extends Omit<TableJob, "details">, JobDetails {
  readonly machines: MachineSet | Pool | undefined;
  readonly processors: number;
}

/** What a reader learnt of the file, besides its jobs. */
export interface Understanding extends StatedSizes {
  readonly format: Format;
  /** Where each role's values came from. */
  readonly columns: Readonly<Partial<Record<Role, string>>>;
  readonly unit: TimeUnit | undefined;
}

export interface FileTrace extends Trace, Omit<Understanding, keyof StatedSizes> {
  readonly records: number;
  readonly skipped: Readonly<Record<string, number>>;
  /** Records that used several processors. */
  readonly wideJobs: number;
}

/** A fault in one record, which `skipBadRows` turns into a count under `kind`. */
export class BadRow extends InputError {
  constructor(
    problem: string,
    remedy: string,
    readonly kind: string = "malformed",
  ) {
    super(problem, `${remedy}\n--skip-bad-rows leaves such rows out, and counts them.`);
  }
}

/** One file being read. Every reader hands each record to `add`, `skip` or `refuse`, so that none vanishes. */
export class Reading {
  readonly table = new JobTable();
  readonly groups = new Groups();
  readonly wantsGroups: boolean;
  records = 0;
  /** Things that a reader has met but keeps to itself for now. */
  private deferred = 0;
  private skippedRecords = 0;
  private wideJobs = 0;
  private readonly skipped = new Map<string, number>();
  private readonly notices = new Set<string>();
  private readonly weightMap: ValueMap<number>;
  private readonly groupMap: ValueMap<string>;
  private hasRefused = false;

  constructor(
    readonly file: string,
    readonly options: TraceOptions,
  ) {
    this.weightMap = new ValueMap("--weights", options.weights ?? {});
    this.groupMap = new ValueMap("--groups", options.groups ?? {});
    this.wantsGroups = options.partitions ?? (options.groups ?? options.columns?.group) !== undefined;
  }

  notice(text: string | undefined): void {
    if (text !== undefined) this.notices.add(text);
  }

  /** Grows whenever the reader gets somewhere. */
  get progress(): number {
    return this.records + this.deferred;
  }

  defer(): void {
    this.deferred++;
  }

  weightFor(value: string, otherName?: string): number {
    return this.weightMap.get(value, otherName) ?? 1;
  }

  groupFor(partition: string, otherName?: string): Pool {
    // A bare number would read as a machine's.
    const ownName = /^\d+$/.test(partition) ? `partition-${partition}` : partition.normalize();
    return this.groups.pool([this.groupMap.get(partition, otherName) ?? ownName]);
  }

  add(job: JobRecord, line: number): void {
    if (job.size === 0) {
      this.skip("zero-size");
      return;
    }
    this.records++;
    const isWide = job.processors > 1;
    const rule = isWide ? this.options.wide : undefined;
    if (isWide) this.wideJobs++;
    if (rule === "split") this.split(job, line);
    else this.keep(rule === "scale" ? scaled(job) : job, line);
  }

  skip(cause: string): void {
    this.records++;
    if (++this.skippedRecords > LIMITS.jobs) throw pastLimit(LIMITS.jobs, "records to skip");
    this.skipped.set(cause, (this.skipped.get(cause) ?? 0) + 1);
  }

  /** Throws the error, unless it is a bad row and those are to be skipped. */
  refuse(error: unknown, line: number): void {
    if (!(error instanceof BadRow && this.options.skipBadRows)) {
      throw error instanceof InputError ? error.at({ line }) : error;
    }
    if (!this.hasRefused) this.notice(`The first bad row was on line ${line}: ${error.problem}`);
    this.hasRefused = true;
    this.skip(error.kind);
  }

  finish({ machines, processors, ...understood }: Understanding): FileTrace {
    this.notice(this.wideNotice());
    this.notice(this.weightMap.notice);
    this.notice(this.groupMap.notice);
    const clusters = clustersOf({ machines, processors }, this);
    const skipped = Object.fromEntries([...this.skipped].sort(([a], [b]) => (a < b ? -1 : 1)));
    const trace = this.table.toTrace({
      unit: understood.unit,
      cluster: clusters.cluster,
      skipped,
      notices: [...this.notices],
      file: this.file,
      skipUnknownMachines: this.options.skipBadRows,
    });
    const { records, wideJobs } = this;
    return { ...trace, ...clusters, ...understood, records, skipped, wideJobs };
  }

  private split(job: JobRecord, line: number): void {
    if (this.table.length + job.processors > LIMITS.jobs) {
      const { problem } = pastLimit(LIMITS.jobs, "jobs once they are split");
      throw new InputError(problem, "Use --wide scale, which keeps the same work in fewer jobs.");
    }
    for (let part = 1; part <= job.processors; part++)
      this.keep({ ...job, id: `${job.id}#${part}`, processors: 1 }, line);
  }

  private keep(job: JobRecord, line: number): void {
    const { id, release, size, weight, machines, processors, requested, user, recordedStart } = job;
    if (machines instanceof Pool) machines.add(size, processors);
    const details = detailsOf({
      processors: processors > 1 ? processors : undefined,
      requested: requested! > 0 ? requested : undefined,
      user,
      recordedStart: recordedStart! >= release ? recordedStart : undefined,
    });
    this.table.add({ id, release, size, weight, machines, details }, line);
  }

  private wideNotice(): string | undefined {
    if (this.wideJobs === 0 || this.options.wide !== "split") return undefined;
    const wide = `${formatCount(this.wideJobs, "job")} used several processors`;
    return `${wide}. Split, they bring the jobs to ${formatCount(this.table.length)}.`;
  }
}

/** The same work, and the same request for it, on one processor. */
function scaled(job: JobRecord): JobRecord {
  const { size, requested, processors } = job;
  return { ...job, size: size * processors, requested: requested && requested * processors, processors: 1 };
}
