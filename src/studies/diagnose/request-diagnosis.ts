import type { TimeUnit } from "../../../machines/setup.ts";
import type { Statistics } from "../../analysis/summary/summary.ts";
import type { RecordedService } from "../../workload/requests/recorded-service.ts";

/** A service that was simulated with the log's requests, and their latency in it. */
export interface ModelledService {
  readonly machines: number;
  readonly slots: number;
  readonly policy: string;
  readonly latency: Statistics;
}

/** The means over some of the log's requests. `queueing` is null where the log cannot tell. */
export interface RequestMeans {
  readonly requests: number;
  readonly latency: number;
  readonly queueing: number | null;
}

/** What a request log shows of its service. Whatever it cannot show is null. Times are in `unit`. */
export interface RequestDiagnosis {
  readonly kind: "requests";
  readonly unit: TimeUnit | null;
  readonly requests: number;
  readonly skipped: Readonly<Record<string, number>>;
  readonly machines: number | null;
  /** The workers on each server, or in all if the log names no server. */
  readonly slots: number | null;
  /** Whether the servers were too seldom full to rule out more slots. */
  readonly isLowerBound: boolean;
  readonly waits: RecordedService["waits"];
  /** The work that was offered, as a share of what the workers can do. */
  readonly load: number | null;
  /** The share of all the logged latency that was spent in a queue. */
  readonly queueingShare: number | null;
  /** The share of the requests that waited at all. */
  readonly queuedShare: number | null;
  /** As logged, with any recorded time in the proxy's queue. */
  readonly latency: Statistics;
  /** The model of the recorded service, and then the same service under the other balancers that were tried. */
  readonly models: readonly ModelledService[];
  /** The first of `models` with one more server. */
  readonly oneMoreServer: ModelledService | null;
  readonly servers: readonly (RequestMeans & { readonly name: string })[];
  readonly period: number;
  /** By the requests' release. `modelled` is their mean latency in the first of `models`. */
  readonly periods: readonly (RequestMeans & { readonly from: number; readonly modelled: number })[];
  /** What limits the whole answer. `notices` opens with these. */
  readonly caveats: readonly string[];
  readonly notices: readonly string[];
}
