import type { SinceByKey } from "../log-version.ts";

/** What the cluster drops when a client gives up on an attempt: nothing, one that has not started, or any. */
export const CANCELS = ["nothing", "waiting", "all"] as const;

/** gRPC's limit on retries: a failure takes one token from a shared bucket, and a success puts `ratio` back. */
export interface ThrottleSettings {
  readonly tokens: number;
  readonly ratio: number;
}

/** How the clients of a run behave. Lengths are in time units. */
export interface ClientSettings {
  /** Without one, a client waits for as long as an attempt takes. */
  readonly timeout?: number;
  readonly retries: number;
  /** The delay before the first retry. It doubles for each later one, up to `maxBackoff`. */
  readonly backoff: number;
  readonly maxBackoff?: number;
  /** The greatest share of a delay that chance takes off it. */
  readonly jitter: number;
  readonly cancels: (typeof CANCELS)[number];
  readonly throttle?: ThrottleSettings;
}

export const CLIENTS_SINCE: SinceByKey<ClientSettings> = {
  timeout: 3,
  retries: 3,
  backoff: 3,
  maxBackoff: 3,
  jitter: 3,
  cancels: { nothing: 3, waiting: 3, all: 3 },
  throttle: 3,
};
