import type { JobDetails } from "../../../machines/job-details.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Random, seededRandom } from "../../base/random.ts";
import { samplerOf, weightedIndex } from "./distributions.ts";
import type { Stage } from "./schema.ts";

export const hasDetails = ({ processors, requested, user }: Stage): boolean =>
  (processors ?? requested ?? user) !== undefined;

/** Returns a function that draws the details of a stage's next job, given its size. */
export function detailDrawer(
  stage: Stage,
  index: number,
  seed: number,
): (size: number) => JobDetails | undefined {
  if (!hasDetails(stage)) return () => undefined;
  const [widths, requests, users] = ["processors", "requests", "users"].map((purpose) =>
    seededRandom(seed, `${purpose} ${index}`),
  );
  const width = samplerOf(stage.processors ?? 1);
  const request = requester(stage.requested, requests!);
  const user = namer(stage.user, users!);
  return (size) => {
    const processors = Math.min(Math.round(width.draw(widths!)), LIMITS.machines);
    return {
      processors: processors > 1 ? processors : undefined,
      requested: request?.(size),
      user: user?.(),
    };
  };
}

function requester(spec: Stage["requested"], random: Random): ((size: number) => number) | undefined {
  if (spec === undefined) return undefined;
  if (typeof spec === "number" || !("factor" in spec)) {
    const time = samplerOf(spec);
    return () => time.draw(random);
  }
  const { step } = spec;
  const factor = samplerOf(spec.factor);
  return (size) => {
    const time = size * factor.draw(random);
    return step === undefined ? time : Math.ceil(time / step) * step;
  };
}

function namer(spec: Stage["user"], random: Random): (() => string) | undefined {
  if (spec === undefined) return undefined;
  const shares =
    typeof spec === "number"
      ? Array.from({ length: spec }, (_, i) => [`user${i + 1}`, 1 / (i + 1)] as const)
      : Object.entries(spec);
  const place = weightedIndex(shares.map(([, share]) => share));
  return () => shares[place(random)]![0];
}
