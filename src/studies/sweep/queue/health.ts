import type { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { describeAddress, describeFault, type RedisAddress } from "./address.ts";
import { diagnose, unusable } from "./faults.ts";
import { PULSE } from "./upkeep.ts";

const BEAT_MS = 1000;
const PULSE_MS = 3000;
const [FIRST_REST_MS, LONGEST_REST_MS] = [500, 16_000];

/** Shows sweeps that a worker is there, and decides what it does about a fault: rest, or give up. */
export class Health {
  /** Rejects on the first fault that cannot heal. */
  readonly fatal: Promise<never>;
  private giveUp: (error: Error) => void = () => {};
  private readonly told = new Set<string>();
  private readonly beating: NodeJS.Timeout;
  private resting: NodeJS.Timeout | undefined;
  private restMs = FIRST_REST_MS;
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
    this.beating = setInterval(() => this.beat(), BEAT_MS);
    this.beat();
  }

  /** Each fault is told once, however often it repeats. */
  report(error: unknown): void {
    if (this.isStopped) return;
    const { heals = true, remedy = "" } = diagnose(error) ?? {};
    const fault = `${describeAddress(this.address)}: ${describeFault(error, this.address)}. ${remedy}`.trim();
    if (!heals) this.giveUp(unusable(error, this.address));
    else if (!this.told.has(fault)) this.notice(`${fault} Trying again.`);
    this.told.add(fault);
    // A lost connection is retried at its own pace, but BullMQ repeats a refused command at once.
    if (this.redis.status === "ready") this.rest();
  }

  stop(): void {
    this.isStopped = true;
    clearInterval(this.beating);
    clearTimeout(this.resting);
  }

  private rest(): void {
    if (this.resting) return;
    void this.worker.pause(true);
    this.resting = setTimeout(() => {
      this.resting = undefined;
      void this.worker.resume();
    }, this.restMs);
    this.restMs = Math.min(2 * this.restMs, LONGEST_REST_MS);
  }

  private recover(): void {
    if (this.told.size > 0) this.notice(`${describeAddress(this.address)} is back.`);
    this.told.clear();
    this.restMs = FIRST_REST_MS;
  }

  private beat(): void {
    if (this.redis.status !== "ready" || this.resting) return;
    this.redis.set(PULSE, "", "PX", PULSE_MS).catch((error: unknown) => this.report(error));
  }
}
