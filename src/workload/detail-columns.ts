import {
  DETAIL_NAMES,
  type DetailName,
  type EveryDetail,
  type JobDetails,
} from "../../machines/job-details.ts";
import type { Fingerprint } from "../base/fingerprint.ts";
import { LIMITS } from "../base/limits.ts";
import { copyOf, NumberColumn, pastLimit } from "./columns.ts";

/**
 * Marks a missing value. Unlike NaN it is a 32-bit integer, so a column with gaps need not widen to doubles. No
 * real value is exactly this.
 */
const ABSENT = -(2 ** 31);

/** The jobs' details, with a column for each. Nothing is stored until a job has some. */
export class DetailColumns {
  private readonly columns = Object.fromEntries(
    DETAIL_NAMES.map((name) => [name, new NumberColumn()]),
  ) as Record<DetailName, NumberColumn>;
  /** Each user's name is stored once, and the column holds its index in this list. */
  private readonly texts: string[] = [];
  private readonly places = new Map<string, number>();
  private characters = 0;
  private rows = 0;

  get isEmpty(): boolean {
    return this.rows === 0;
  }

  /** Rows must come in order, and may leave gaps. */
  set(row: number, { processors, requested, user, recordedStart }: JobDetails): void {
    const wide = processors === 1 ? undefined : processors;
    if ((wide ?? requested ?? user ?? recordedStart) === undefined) return;
    for (; this.rows < row; this.rows++) for (const name of DETAIL_NAMES) this.columns[name].add(ABSENT);
    const { columns } = this;
    void ({
      processors: columns.processors.add(wide ?? ABSENT),
      requested: columns.requested.add(requested ?? ABSENT),
      user: columns.user.add(user === undefined ? ABSENT : this.placeOf(user)),
      recordedStart: columns.recordedStart.add(recordedStart ?? ABSENT),
    } satisfies EveryDetail);
    this.rows++;
  }

  at(row: number): JobDetails | undefined {
    if (row >= this.rows) return undefined;
    const { columns } = this;
    const user = present(columns.user.at(row));
    return {
      processors: present(columns.processors.at(row)),
      requested: present(columns.requested.at(row)),
      user: user === undefined ? undefined : this.texts[user],
      recordedStart: present(columns.recordedStart.at(row)),
    } satisfies EveryDetail;
  }

  /** Adds these rows, in this order, to a fingerprint. */
  hash(print: Fingerprint, count: number, rows: Int32Array | undefined): Fingerprint {
    for (const column of Object.values(this.columns)) {
      for (let i = 0; i < count; i++) {
        const row = rows ? rows[i]! : i;
        print.number(row < this.rows ? column.at(row) : ABSENT);
      }
    }
    for (const text of this.texts) print.text(text);
    return print;
  }

  private placeOf(text: string): number {
    let place = this.places.get(text);
    if (place === undefined) {
      this.characters += text.length + 1;
      if (this.characters > LIMITS.userCharacters)
        throw pastLimit(LIMITS.userCharacters, "characters of users' names");
      place = this.texts.push(copyOf(text)) - 1;
      this.places.set(this.texts[place]!, place);
    }
    return place;
  }
}

const present = (value: number): number | undefined => (value === ABSENT ? undefined : value);
