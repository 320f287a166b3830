import { createHash } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { createGzip } from "node:zlib";
import type { RunEvent } from "../../machines/events.ts";
import { isInput } from "../../machines/job.ts";
import { isOwn } from "../../machines/policies.ts";
import { placesOf } from "../../machines/setup.ts";
import type { Fold } from "../analysis/events/fold.ts";
import { Tally } from "../analysis/summary/tally.ts";
import { LogWriter } from "../log/writer.ts";
import { Arrivals } from "./arrivals.ts";
import { reportHtml } from "./html.ts";
import { digestOf } from "./launch.ts";
import { checkPageLimit } from "./limits.ts";
import { resultHtml, timesCard } from "./result.ts";

const EVENTS_PER_WRITE = 4096;

/**
 * Collects a run's events, and makes of them the viewer as one file. The page carries the engine, so the
 * file keeps only the arrivals. It cannot carry a custom policy, so then it keeps the whole log.
 */
export class Report implements Fold {
  private readonly gzip = createGzip();
  private readonly packed = buffer(this.gzip);
  private readonly log = new LogWriter(createHash("sha256"));
  private tally!: Tally;
  private arrivals: Arrivals | undefined;

  constructor(
    readonly name: string,
    /** What the run said before it started, such as how its trace was read. */
    private readonly notices: readonly string[] = [],
  ) {}

  add(event: RunEvent): void {
    checkPageLimit("events", event.seq);
    if (event.type === "run.started") {
      const { setup } = event;
      checkPageLimit("machines", placesOf(setup));
      this.tally = new Tally(setup);
      if (!isOwn(setup.policy.name)) this.arrivals = new Arrivals(event);
    } else if (event.type === "job.arrived") {
      checkPageLimit("jobs", event.job + 1);
      if (isInput(event)) this.arrivals?.add(event);
    }
    this.tally.add(event);
    if (!this.arrivals) this.addToLog(event);
  }

  async html(): Promise<string> {
    const { name, notices, arrivals, tally } = this;
    const summary = tally.summary();
    this.gzip.end(arrivals && JSON.stringify(arrivals));
    const url = `data:application/gzip;base64,${(await this.packed).toString("base64")}`;
    const result = resultHtml(name, summary, notices, timesCard(tally));
    return reportHtml({ name, notices, url, expected: arrivals && digestOf(summary) }, result);
  }

  private addToLog(event: RunEvent): void {
    this.log.add(event);
    if (event.seq % EVENTS_PER_WRITE !== 0 && event.type !== "run.ended") return;
    for (const bytes of this.log.take()) this.gzip.write(bytes);
  }
}
