import type { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { describeAddress, describeFault, type RedisAddress } from "./address.ts";
import { diagnose, unusable } from "./faults.ts";
import { HEARTBEAT } from "./shared-keys.ts";

const HEARTBEAT_MS = 1000;
const HEARTBEAT_TTL_MS = 3000;
const [FIRST_BACKOFF_MS, LONGEST_BACKOFF_MS] = [500, 16_000];

/** Sends a worker's heartbeat, and decides whether the worker backs off or gives up after a fault. */
export class Health {
  /** Rejects on the first fault that is not transient. */
  readonly fatal: Promise<never>;
  private giveUp: (error: Error) => void = () => {};
  private readonly reported = new Set<string>();
  private readonly heartbeatTimer: NodeJS.Timeout;
  private backoffTimer: NodeJS.Timeout | undefined;
  private backoffMs = FIRST_BACKOFF_MS;
  private isStopped = false;

  constructor(
    private readonly redis: Redis,
    private readonly worker: Worker,
    private readonly address: RedisAddress,
    private readonly notice: (text: string) => void,
  ) {
    this.fatal = new Promise((_, reject) => {
      this.giveUp = reject;
    });
    worker.on("error", (error) => this.report(error)).on("completed", () => this.recover());
    redis.on("ready", () => this.recover());
    this.heartbeatTimer = setInterval(() => this.beat(), HEARTBEAT_MS);
    this.beat();
  }

  /** Each fault is reported once, however often it repeats. */
  report(error: unknown): void {
    if (this.isStopped) return;
    const { isTransient = true, remedy = "" } = diagnose(error) ?? {};
    const fault = `${describeAddress(this.address)}: ${describeFault(error, this.address)}. ${remedy}`.trim();
    if (!isTransient) this.giveUp(unusable(error, this.address));
    else if (!this.reported.has(fault)) this.notice(`${fault} Trying again.`);
    this.reported.add(fault);
    // A lost connection is retried at its own pace, but BullMQ repeats a refused command at once.
    if (this.redis.status === "ready") this.backOff();
  }

  stop(): void {
    this.isStopped = true;
    clearInterval(this.heartbeatTimer);
    clearTimeout(this.backoffTimer);
  }

  private backOff(): void {
    if (this.backoffTimer) return;
    void this.worker.pause(true);
    this.backoffTimer = setTimeout(() => {
      this.backoffTimer = undefined;
      void this.worker.resume();
    }, this.backoffMs);
    this.backoffMs = Math.min(2 * this.backoffMs, LONGEST_BACKOFF_MS);
  }

  private recover(): void {
    if (this.reported.size > 0) this.notice(`${describeAddress(this.address)} is back.`);
    this.reported.clear();
    this.backoffMs = FIRST_BACKOFF_MS;
  }

  private beat(): void {
    if (this.redis.status !== "ready" || this.backoffTimer) return;
    this.redis.set(HEARTBEAT, "", "PX", HEARTBEAT_TTL_MS).catch((error: unknown) => this.report(error));
  }
}
