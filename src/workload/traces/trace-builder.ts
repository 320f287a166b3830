import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { JobTable, type TableJob } from "../job-table.ts";
import { requestLogOf } from "../requests/request-log.ts";
import { BadRow } from "./bad-row.ts";
import { clustersOf } from "./clusters.ts";
import { gapNotices } from "./gaps.ts";
import { GroupSet, Groups } from "./groups.ts";
import { statedDetails } from "./job-details.ts";
import { LeftOut } from "./left-out.ts";
import { idleOptionNotices } from "./option-values.ts";
import type { TraceOptions } from "./options.ts";
import { postprocess, processorsOf, workOf } from "./postprocess.ts";
import type { FileTrace, JobRecord, SampleJob, SkippedRecord, TraceMetadata } from "./types.ts";
import { ValueMap } from "./value-map.ts";
import { Where } from "./where.ts";

/** How many of a file's first jobs are kept to be shown. */
const SAMPLED_JOBS = 3;

/**
 * Collects one file's jobs and notices into a trace. A reader hands every record to `add`, `skip` or `refuse`,
 * so that each is counted.
 */
export class TraceBuilder {
  table = new JobTable();
  readonly groups = new Groups();
  readonly wantsGroups: boolean;
  readonly where: Where;
  readonly leftOut = new LeftOut();
  /** The rows of the table that a later record showed to be totals. */
  readonly totalRows = new Set<number>();
  /** The opening text of a file that is text. */
  head = "";
  /** Whether the next job should come with the text that it was read from. */
  wantsSource = true;
  records = 0;
  wideJobs = 0;
  /** How many records a reader has seen but holds back until it knows more. */
  private deferred = 0;
  private earlyStarts = 0;
  private hasGroupSets = false;
  private shortest = Number.POSITIVE_INFINITY;
  private readonly usedOptions = new Set<keyof TraceOptions>(["format", "skipBadRows"]);
  private readonly notices = new Set<string>();
  private readonly weightMap: ValueMap<number>;
  private readonly groupMap: ValueMap<string>;
  private readonly sample: SampleJob[] = [];
  private hasRecordedStarts = false;
  private hasRecordedWaits = false;
  private hasRefused = false;

  constructor(
    readonly file: string,
    readonly options: TraceOptions,
  ) {
    this.weightMap = new ValueMap("--weights", options.weights ?? {});
    this.groupMap = new ValueMap("--groups", options.groups ?? {});
    this.where = new Where(options.where);
    this.wantsGroups = options.partitions ?? (options.groups ?? options.columns?.group) !== undefined;
  }

  notice(text: string | undefined): void {
    if (text !== undefined) this.notices.add(text);
  }

  /**
   * Returns an option's value and records that it was used. The user gets a notice for each option that was
   * given and never used.
   */
  useOption<Key extends keyof TraceOptions>(key: Key): TraceOptions[Key] {
    this.usedOptions.add(key);
    return this.options[key];
  }

  /** Grows with every record that a reader sees, so that a long stretch of input without records can be noticed. */
  get progress(): number {
    return this.records + this.deferred;
  }

  defer(): void {
    this.deferred++;
  }

  weightFor(value: string, otherName?: string): number {
    this.useOption("weights");
    return this.weightMap.get(value, otherName) ?? 1;
  }

  groupFor(partition: string, otherName?: string): GroupSet {
    this.usedOptions.add("groups").add("partitions");
    // A group named by a bare number would be mistaken for a machine's number.
    const ownName = /^\d+$/.test(partition) ? `partition-${partition}` : partition.normalize();
    return this.groups.intern([this.groupMap.get(partition, otherName) ?? ownName]);
  }

  add(job: JobRecord, line: number): void {
    const { size, processors } = job;
    if (size === 0) {
      this.leftOut.reach(job.recordedStart ?? job.release);
      this.skip("zero-size");
      return;
    }
    this.records++;
    if (size < this.shortest) this.shortest = size;
    if (job.machines instanceof GroupSet) this.hasGroupSets = true;
    const hasDetails =
      processors > 1 ||
      (job.requested ?? job.user ?? job.recordedStart ?? job.gpus ?? job.queue ?? job.eligible) !== undefined;
    this.table.add(hasDetails ? this.detailed(job) : job, line);
    if (this.wantsSource) this.addToSample(job, line);
  }

  skip(cause: string, record?: SkippedRecord): void {
    if (record) this.leftOut.add(cause, record);
    this.records++;
    this.leftOut.count(cause);
  }

  /** Counts a job as skipped when it is removed after it was added. */
  drop(job: TableJob, cause: string): void {
    if (processorsOf(job) > 1) this.wideJobs--;
    this.leftOut.count(cause);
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

  finish(metadata: TraceMetadata): FileTrace {
    const { machines, processors, requests, ...described } = metadata;
    this.table = postprocess(this.table, metadata, this);
    // A proxy that never queued logs a wait of 0 for every request, which says nothing of the waits at its servers.
    if (requests && !this.hasRecordedWaits) this.table.forget("recordedStart");
    for (const [job] of this.hasGroupSets ? this.table.entries() : []) {
      if (job.machines instanceof GroupSet) job.machines.add(job.size, processorsOf(job));
    }
    for (const notice of this.lastNotices(described)) this.notice(notice);
    const { skipped } = this.leftOut;
    if (this.table.length === 0 && this.records > 0) throw this.leftOut.noJobs(this.notices);
    if (this.records === 0) this.notice("The file holds no records.");

    const clusters = clustersOf({ machines, processors }, this);
    const facts = {
      unit: described.unit,
      cluster: clusters.cluster,
      skipped,
      notices: [...this.notices],
      file: this.file,
      skipUnknownMachines: this.options.skipBadRows,
    };
    const trace = this.table.toTrace(facts);
    const requestLog = requests && requestLogOf(this.table, facts, requests.sizesIncludeQueueTime);
    const { records, wideJobs, shortest, sample } = this;
    const { running, lastMoment } = this.leftOut;
    const record = requestLog ? { requestLog } : this.hasRecordedStarts && { running, lastMoment };
    return { ...trace, ...clusters, ...described, ...record, records, skipped, wideJobs, shortest, sample };
  }

  private addToSample(job: JobRecord, line: number): void {
    const { id, release, size, weight, processors, source } = job;
    this.sample.push({ id, release, size, weight, ...statedDetails(job), processors, line, source });
    this.wantsSource = this.sample.length < SAMPLED_JOBS;
  }

  private detailed(job: JobRecord): TableJob {
    const { id, release, size, weight, machines, processors, recordedStart, server, transit } = job;
    if (processors > 1) this.wideJobs++;
    if (recordedStart! < release) this.earlyStarts++;
    else if (recordedStart !== undefined) this.hasRecordedStarts = true;
    if (recordedStart! > release) this.hasRecordedWaits = true;
    this.leftOut.reach(recordedStart === undefined ? release : recordedStart + size);
    return { id, release, size, weight, machines, details: statedDetails(job), server, transit };
  }

  private *lastNotices(metadata: TraceMetadata): Generator<string | undefined> {
    if (this.earlyStarts > 0) {
      const jobs = formatCount(this.earlyStarts, "job");
      yield `The recorded start of ${jobs} comes before the release, and was left out.`;
    }
    yield* this.leftOut.notices(() => workOf(this.table));
    yield* gapNotices(this.table, metadata);
    if (this.usedOptions.has("weights")) yield this.weightMap.notice;
    if (this.usedOptions.has("groups")) yield this.groupMap.notice;
    yield* this.where.notices;
    if (this.where.isInUse) this.useOption("where");
    yield* idleOptionNotices(this.options, this.usedOptions, metadata.format);
  }
}
