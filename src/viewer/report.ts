import { createHash } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { createGzip } from "node:zlib";
import type { RunEvent } from "../../machines/events.ts";
import type { Fold } from "../analysis/fold.ts";
import { Tally } from "../analysis/tally.ts";
import { LogWriter } from "../log/writer.ts";
import { pageHtml } from "./html.ts";
import { digestOf } from "./launch.ts";
import { checkPageLimit } from "./limits.ts";

const EVENTS_PER_WRITE = 4096;

/**
 * Collects a run's events, and makes of them the viewer as one file. The page carries the engine, so the
 * file keeps only the arrivals, which is far smaller. It cannot carry a custom policy, so then it keeps all.
 */
export class Report implements Fold {
  private readonly writer = new LogWriter(createHash("sha256"));
  private readonly gzip = createGzip();
  private readonly log = buffer(this.gzip);
  private kept = 0;
  /** Only when the page is to simulate the run again. */
  private tally: Tally | undefined;

  constructor(
    readonly name: string,
    /** What the run said before it started, such as how its trace was read. */
    private readonly notices: readonly string[] = [],
  ) {}

  add(event: RunEvent): void {
    checkPageLimit("events", event.seq);
    if (event.type === "run.started") {
      checkPageLimit("machines", event.setup.machines);
      if (event.setup.policy.name !== "custom") this.tally = new Tally(event.setup);
    }
    if (event.type === "job.arrived") checkPageLimit("jobs", event.job + 1);
    this.tally?.add(event);
    if (this.tally && event.type !== "job.arrived" && !event.type.startsWith("run.")) return;
    this.writer.add({ ...event, seq: this.kept++ });
    if (this.kept % EVENTS_PER_WRITE === 0 || event.type === "run.ended") {
      for (const bytes of this.writer.take()) this.gzip.write(bytes);
    }
  }

  async html(): Promise<string> {
    this.gzip.end();
    return pageHtml({
      name: this.name,
      notices: this.notices,
      url: `data:application/gzip;base64,${(await this.log).toString("base64")}`,
      expected: this.tally && digestOf(this.tally.summary()),
    });
  }
}
