import {
  DETAIL_NAMES,
  type DetailName,
  type EveryDetail,
  type JobDetails,
  SITE_DETAILS,
} from "../../machines/job-details.ts";
import { Fingerprint } from "../base/fingerprint.ts";
import { LIMITS } from "../base/limits.ts";
import { copyOf, NumberColumn, pastLimit } from "./columns.ts";
import type { Workload } from "./workload.ts";

/**
 * Marks a missing value. Unlike NaN it is a 32-bit integer, so a column with gaps need not widen to doubles. No
 * real value is exactly this.
 */
const ABSENT = -(2 ** 31);

/** A column with gaps. It stores nothing after its last value, so one that is never set costs nothing. */
export class SparseColumn {
  private readonly values = new NumberColumn();

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  set(row: number, value: number | undefined): void {
    if (value === undefined) return;
    while (this.values.length < row) this.values.add(ABSENT);
    this.values.add(value);
  }

  at(row: number): number | undefined {
    const value = row < this.values.length ? this.values.at(row) : ABSENT;
    return value === ABSENT ? undefined : value;
  }
}

/** Stores each name once, so that a column need hold only its place in the list. */
export class NamePool {
  readonly names: string[] = [];
  private readonly places = new Map<string, number>();
  private characters = 0;
  private latest = 0;

  constructor(private readonly owners: string) {}

  placeOf(name: string | undefined): number | undefined {
    if (name === undefined) return undefined;
    // Successive jobs mostly have the same names, and comparing a new string is quicker than hashing it.
    if (name === this.names[this.latest]) return this.latest;
    let place = this.places.get(name);
    if (place === undefined) {
      this.characters += name.length + 1;
      if (this.characters > LIMITS.userCharacters)
        throw pastLimit(LIMITS.userCharacters, `characters of ${this.owners}' names`);
      place = this.names.push(copyOf(name)) - 1;
      this.places.set(this.names[place]!, place);
    }
    this.latest = place;
    return place;
  }

  at(place: number | undefined): string | undefined {
    return place === undefined ? undefined : this.names[place];
  }
}

/** The jobs' details, with a column for each. */
export class DetailColumns {
  private readonly columns = Object.fromEntries(
    DETAIL_NAMES.map((name) => [name, new SparseColumn()]),
  ) as Record<DetailName, SparseColumn>;
  private readonly users = new NamePool("users");
  private readonly queues = new NamePool("queues");
  private rows = 0;

  get isEmpty(): boolean {
    return this.rows === 0;
  }

  /** Rows must come in order, and may leave gaps. */
  set(row: number, details: JobDetails): void {
    const { requested, user, recordedStart, queue, eligible } = details;
    const processors = details.processors === 1 ? undefined : details.processors;
    const gpus = details.gpus || undefined;
    if ((processors ?? requested ?? user ?? recordedStart ?? gpus ?? queue ?? eligible) === undefined) return;
    const { columns } = this;
    void ({
      processors: columns.processors.set(row, processors),
      requested: columns.requested.set(row, requested),
      user: columns.user.set(row, this.users.placeOf(user)),
      recordedStart: columns.recordedStart.set(row, recordedStart),
      gpus: columns.gpus.set(row, gpus),
      queue: columns.queue.set(row, this.queues.placeOf(queue)),
      eligible: columns.eligible.set(row, eligible),
    } satisfies EveryDetail);
    this.rows = row + 1;
  }

  forget(name: DetailName): void {
    this.columns[name] = new SparseColumn();
    if (Object.values(this.columns).every(({ isEmpty }) => isEmpty)) this.rows = 0;
  }

  at(row: number): JobDetails | undefined {
    if (row >= this.rows) return undefined;
    const { columns } = this;
    return {
      processors: columns.processors.at(row),
      requested: columns.requested.at(row),
      user: this.users.at(columns.user.at(row)),
      recordedStart: columns.recordedStart.at(row),
      gpus: columns.gpus.at(row),
      queue: this.queues.at(columns.queue.at(row)),
      eligible: columns.eligible.at(row),
    } satisfies EveryDetail;
  }

  /** What a workload says of its details, apart from their fingerprints. */
  describe(): Pick<Workload, "names" | "hasGpus"> {
    return {
      names: { user: this.users.names, queue: this.queues.names },
      hasGpus: !this.columns.gpus.isEmpty,
    };
  }

  /** The fingerprint of one kind of details, in these rows and this order. It is undefined if there are none. */
  fingerprint(
    kind: "details" | "siteDetails",
    count: number,
    rows: Int32Array | undefined,
  ): string | undefined {
    const isSite = kind === "siteDetails";
    const columns = DETAIL_NAMES.filter((name) => SITE_DETAILS.includes(name) === isSite).map(
      (name) => this.columns[name],
    );
    if (columns.every(({ isEmpty }) => isEmpty)) return undefined;
    const print = new Fingerprint();
    for (const column of columns) {
      for (let i = 0; i < count; i++) print.number(column.at(rows ? rows[i]! : i) ?? ABSENT);
    }
    for (const name of (isSite ? this.queues : this.users).names) print.text(name);
    return print.hex;
  }
}
