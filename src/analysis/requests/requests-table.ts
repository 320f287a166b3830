import type { RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { csvRow } from "../../base/csv.ts";
import type { Fold } from "../events/fold.ts";
import { OrderedRows, type Write } from "../summary/ordered-rows.ts";
import { Requests } from "./requests.ts";

/** A CSV row for each request, in order of release. Only one that succeeded has a latency. */
export class RequestsTable implements Fold {
  private readonly requests: Requests;
  private readonly timescale: Timescale;
  private readonly rows: OrderedRows;

  constructor(setup: Setup, write: Write) {
    this.requests = new Requests(setup);
    this.timescale = new Timescale(setup);
    this.rows = new OrderedRows(write);
    write("id,outcome,attempts,end,latency\n");
  }

  add(event: RunEvent): void {
    const ended = this.requests.add(event);
    if (!ended) return;
    const { place, id, outcome, attempts, release, end } = ended;
    const latency = outcome === "succeeded" ? this.timescale.units(end - release) : "";
    this.rows.put(place, csvRow([id, outcome, attempts, this.timescale.timeAt(end), latency]));
  }
}
