import type { Redis } from "ioredis";
import * as z from "zod";
import manifest from "../../../../package.json" with { type: "json" };
import { parseValue } from "../../../scenario/settings.ts";
import { type PackedTrace, shared } from "../../packed-trace.ts";
import { type Plan, planSchema } from "../plan.ts";
import { parseRunResult, type RunResult } from "../run-result.ts";
import type { Sweep } from "../sweep.ts";

/** Each release has its own queue, because a worker of another release may lack a scenario key or read a trace differently. */
export const QUEUE = { prefix: "flowshed", name: manifest.version };

/** A job's data. The ticket is the id of a sweep's store, and `run` is one of that sweep's runs. */
export const jobDataSchema = z.object({ ticket: z.string().regex(/^[0-9a-f]{16}$/), run: z.int().min(0) });

export type JobData = z.output<typeof jobDataSchema>;

/** The keys of an abandoned sweep expire after this long. */
export const KEEP_SECONDS = 7 * 24 * 3600;

/** One sweep's keys in Redis: its plan and traces on the way out, and its outcomes on the way back. */
export class SweepStore {
  constructor(
    private readonly redis: Redis,
    readonly ticket: string,
  ) {}

  async post({ plan, traces }: Sweep): Promise<void> {
    const key = this.key("traces");
    const counts = [];
    for (const [sha256, pieces] of traces) {
      for (const [i, piece] of pieces.entries()) {
        await this.redis.hset(key, `${sha256}:${i}`, Buffer.from(piece));
        if (i === 0) await this.renew();
      }
      counts.push(sha256, pieces.length);
    }
    if (counts.length > 0) await this.redis.hset(key, ...counts);
    // The plan is written last, because workers take it to mean that its traces are there.
    await this.redis.set(this.key("plan"), JSON.stringify(plan));
    await this.renew();
  }

  async renew(): Promise<void> {
    await Promise.all(["plan", "traces"].map((part) => this.redis.expire(this.key(part), KEEP_SECONDS)));
  }

  async isPosted(): Promise<boolean> {
    return (await this.redis.exists(this.key("plan"))) === 1;
  }

  async plan(): Promise<Plan> {
    const plan = planSchema.safeParse(parseValue((await this.redis.get(this.key("plan"))) ?? "")).data;
    if (!plan) throw new Error("The worker found no valid plan in Redis.");
    return plan;
  }

  async trace(sha256: string): Promise<PackedTrace> {
    const key = this.key("traces");
    const count = await this.redis.hget(key, sha256);
    const pieces = [];
    do {
      const piece = await this.redis.hgetBuffer(key, `${sha256}:${pieces.length}`);
      if (!piece) throw new Error("The worker found the trace incomplete in Redis.");
      pieces.push(shared(piece));
    } while (pieces.length < Number(count));
    return pieces;
  }

  async reply(outcome: RunResult): Promise<void> {
    const key = this.key("outcomes");
    await Promise.all([this.redis.rpush(key, JSON.stringify(outcome)), this.redis.expire(key, KEEP_SECONDS)]);
  }

  /** The replies after the first `skip`. One that is not an outcome is undefined. */
  async replies(skip: number): Promise<(RunResult | undefined)[]> {
    return (await this.redis.lrange(this.key("outcomes"), skip, -1)).map(parseRunResult);
  }

  /** Workers drop the jobs of a sweep that is withdrawn. Replies stay, for when it resumes. */
  async withdraw(): Promise<void> {
    await this.redis.del(this.key("plan"), this.key("traces"));
  }

  async discardReplies(): Promise<void> {
    await this.redis.del(this.key("outcomes"));
  }

  private key(part: string): string {
    return `${QUEUE.prefix}:sweep:${this.ticket}:${part}`;
  }
}
