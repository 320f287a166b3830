import * as z from "zod";
import { CANCELS, type ClientSettings } from "../../machines/clients/settings.ts";
import type { Setup } from "../../machines/setup.ts";
import { LAST_TICK } from "../../machines/timescale.ts";
import { InputError } from "../base/errors.ts";
import { formatDuration } from "../base/format.ts";
import { length, lengthWithin, type Resolved } from "../base/lengths.ts";
import { LIMITS } from "../base/limits.ts";
import { section, share } from "../base/schemas.ts";

/** The throttle counts in thousandths, so nothing smaller would have an effect. */
const tokens = z.number().min(0.001).max(1e9);

export const clientsSchema = section({
  timeout: length.optional().describe("A client gives up on an attempt this long after it arrived"),
  retries: z
    .int()
    .min(0)
    .max(LIMITS.retries)
    .default(0)
    .describe("The most attempts after a request's first"),
  backoff: lengthWithin(z.number().min(0))
    .default(0)
    .describe("The delay before the first retry, which doubles for each later one"),
  maxBackoff: lengthWithin(z.number().min(0)).optional().describe("The longest delay"),
  jitter: share.default(0).describe("The greatest share of a delay that chance takes off it"),
  cancels: z.enum(CANCELS).default("nothing").describe("Which attempts the cluster drops when they time out"),
  throttle: section({
    tokens: tokens.default(10).describe("A failure takes one, and retries stop while at most half remain"),
    ratio: tokens.default(0.1).describe("What a success puts back"),
  }).optional(),
} satisfies Record<keyof ClientSettings, z.ZodType>);

/** The order of the keys is part of the log's format. */
export function resolveClients(stated: Resolved<z.output<typeof clientsSchema>>): ClientSettings {
  const { timeout, retries, backoff, maxBackoff, jitter, cancels, throttle } = stated;
  const bucket = throttle && { tokens: throttle.tokens, ratio: throttle.ratio };
  return { timeout, retries, backoff, maxBackoff, jitter, cancels, throttle: bucket };
}

/** The longest that one request can spend between its attempts, in time units. */
export function longestBackoff({ clients }: Pick<Setup, "clients">): number {
  const { retries = 0, backoff = 0, maxBackoff = Infinity } = clients ?? {};
  const delays = Array.from({ length: retries }, (_, retry) => Math.min(backoff * 2 ** retry, maxBackoff));
  return delays.reduce((sum, delay) => sum + delay, 0);
}

/** Refuses clients that a run could not serve, and gives notice of settings that would do nothing. */
export function clientNotices(setup: Setup, lastRelease: number): string[] {
  const { clients, policy, origin, resolution, unit } = setup;
  if (!clients) return [];
  const { timeout, retries, backoff, maxBackoff, jitter, cancels, throttle } = clients;
  const retriesRecord = policy.name === "recorded" && retries > 0;
  if (retriesRecord && setup.gpus !== undefined) {
    const problem =
      "The policy recorded never waits for GPUs, so retries could take more than the cluster has.";
    throw new InputError(problem, "Choose a simulated policy such as easy, or leave out --gpus.");
  }
  const backingOff = longestBackoff(setup);
  if (!((lastRelease - origin + backingOff) / resolution <= LAST_TICK)) {
    throw new InputError(
      `The backoff doubles with each retry, so one request could wait ${formatDuration(backingOff, unit)} between its attempts, which is past the end of the clock.`,
      "Set clients.maxBackoff, or use fewer retries.",
    );
  }
  const shapesRetries = backoff > 0 || maxBackoff !== undefined || jitter > 0 || throttle !== undefined;
  return [
    retriesRecord &&
      "No record says when a retry starts, so under recorded it is due on arrival, but not before its request's recorded start. Where retries fill the cluster, recorded jobs start late.",
    retries === 0 && shapesRetries && "With no retries, the clients' backoff and throttle change nothing.",
    retries > 0 &&
      backoff === 0 &&
      (jitter > 0 || maxBackoff !== undefined) &&
      "With no backoff, the clients retry at once, whatever jitter and maxBackoff say.",
    timeout === undefined && cancels !== "nothing" && "With no timeout, the clients never cancel an attempt.",
    timeout !== undefined &&
      timeout < resolution &&
      "The clients' timeout is under a tick, and counts as one.",
  ].filter((notice) => notice !== false);
}
