import { formatCount } from "../../../base/format.ts";
import { quoted } from "../../../base/printable.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { Roles } from "./roles.ts";
import type { RowJob } from "./row-reader.ts";
import type { TimeColumns } from "./time-columns.ts";

/** Counts the jobs whose rows were not quite what their columns' names promise, and tells the user of them. */
export class Oddities {
  private held = 0;
  private countedWait = 0;
  private withoutProcessors = 0;
  private withLimit = 0;
  /** How many jobs ran for over twice their time limit. */
  private overran = 0;
  /** How many more sizes are far from the end less the start than are near it. */
  private misfits = 0;

  add({ wasHeld, countedWait, fitsSpan, statesProcessors, size, requested = 0 }: RowJob): void {
    if (fitsSpan !== undefined) this.misfits += fitsSpan ? -1 : 1;
    if (wasHeld) this.held++;
    if (countedWait) this.countedWait++;
    if (!statesProcessors && size > 0) this.withoutProcessors++;
    if (requested > 0) this.withLimit++;
    if (requested > 0 && size > 2 * requested) this.overran++;
  }

  report({ header, columns: { processors } }: Roles, columns: TimeColumns, builder: TraceBuilder): void {
    const { size, release, eligible, requested } = columns;
    const jobs = (count: number): string => formatCount(count, "job");
    if (this.withoutProcessors > 0 && processors >= 0) {
      const name = quoted(header.nameOf(processors));
      builder.notice(`${name} gives no processors for ${jobs(this.withoutProcessors)}, so each takes one.`);
    }
    if (this.overran > this.withLimit / 2 && requested.hadNumbers && !builder.options.units) {
      const remedy = "If it counts minutes, use --units requested=min.";
      builder.notice(`Most jobs ran far longer than ${quoted(requested.name)} allows. ${remedy}`);
    }
    if (this.misfits > 0 && size.index >= 0) {
      const remedy =
        "Give its unit with --units size=UNIT, or take that difference with --columns size=none.";
      builder.notice(`For most jobs, ${quoted(size.name)} is far from end minus start. ${remedy}`);
    }
    if (this.countedWait > 0) {
      builder.notice(
        `${quoted(size.name)} includes the wait of ${jobs(this.countedWait)}, so their size is end minus start.`,
      );
    }
    if (this.held > 0) {
      builder.notice(
        `For ${jobs(this.held)}, ${quoted(eligible.name)} is later than ${quoted(release.name)}: a hold, a begin time or a ` +
          "dependency kept them out of the queue. Site rules and --fit hold them until then; in other runs, " +
          `--columns release=${eligible.name} releases them then.`,
      );
    }
  }
}
