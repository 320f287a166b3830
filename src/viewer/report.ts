import { createHash } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { createGzip } from "node:zlib";
import type { RunEvent } from "../../machines/events.ts";
import { isOwn } from "../../machines/policies.ts";
import type { Fold } from "../analysis/fold.ts";
import { Tally } from "../analysis/tally.ts";
import { LogWriter } from "../log/writer.ts";
import { Arrivals } from "./arrivals.ts";
import { pageHtml } from "./html.ts";
import { digestOf } from "./launch.ts";
import { checkPageLimit } from "./limits.ts";

const EVENTS_PER_WRITE = 4096;

/**
 * Collects a run's events, and makes of them the viewer as one file. The page carries the engine, so the
 * file keeps only the arrivals. It cannot carry a custom policy, so then it keeps the whole log.
 */
export class Report implements Fold {
  private readonly gzip = createGzip();
  private readonly packed = buffer(this.gzip);
  private readonly log = new LogWriter(createHash("sha256"));
  private rerun: { readonly arrivals: Arrivals; readonly tally: Tally } | undefined;

  constructor(
    readonly name: string,
    /** What the run said before it started, such as how its trace was read. */
    private readonly notices: readonly string[] = [],
  ) {}

  add(event: RunEvent): void {
    checkPageLimit("events", event.seq);
    if (event.type === "run.started") {
      const { setup } = event;
      checkPageLimit("machines", setup.machines);
      if (!isOwn(setup.policy.name)) this.rerun = { arrivals: new Arrivals(event), tally: new Tally(setup) };
    } else if (event.type === "job.arrived") {
      checkPageLimit("jobs", event.job + 1);
      this.rerun?.arrivals.add(event);
    }
    if (this.rerun) this.rerun.tally.add(event);
    else this.addToLog(event);
  }

  async html(): Promise<string> {
    this.gzip.end(this.rerun && JSON.stringify(this.rerun.arrivals));
    return pageHtml({
      name: this.name,
      notices: this.notices,
      url: `data:application/gzip;base64,${(await this.packed).toString("base64")}`,
      expected: this.rerun && digestOf(this.rerun.tally.summary()),
    });
  }

  private addToLog(event: RunEvent): void {
    this.log.add(event);
    if (event.seq % EVENTS_PER_WRITE !== 0 && event.type !== "run.ended") return;
    for (const bytes of this.log.take()) this.gzip.write(bytes);
  }
}
