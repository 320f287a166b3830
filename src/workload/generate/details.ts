import type { JobDetails } from "../../../machines/job-details.ts";
import type { GroupKind } from "../../../machines/site.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Random, seededRandom } from "../../base/random.ts";
import type { Workload } from "../workload.ts";
import { samplerOf, weightedIndex } from "./distributions.ts";
import type { Stage } from "./schema.ts";

const hasDetails = ({ processors, requested, user }: Stage): boolean =>
  (processors ?? requested ?? user) !== undefined;

const hasSiteDetails = ({ gpus, queue, eligible }: Stage): boolean =>
  (gpus ?? queue ?? eligible) !== undefined;

/** What a generated workload says of its details. They follow from the stages, so they share its fingerprint. */
export function describeDetails(
  stages: readonly Stage[],
  fingerprint: string,
): Pick<Workload, "details" | "siteDetails" | "names" | "hasGpus"> {
  const namesOf = (kind: GroupKind): string[] => [
    ...new Set(stages.flatMap((stage) => sharesOf(stage, kind).map(([name]) => name))),
  ];
  return {
    details: stages.some(hasDetails) ? fingerprint : undefined,
    siteDetails: stages.some(hasSiteDetails) ? fingerprint : undefined,
    names: { user: namesOf("user"), queue: namesOf("queue") },
    hasGpus: stages.some(({ gpus = 0 }) => gpus !== 0),
  };
}

/** Returns a function that draws the details of a stage's next job, given its release and its size. */
export function detailDrawer(
  stage: Stage,
  stream: string,
  seed: number,
): (release: number, size: number) => JobDetails | undefined {
  if (!hasDetails(stage) && !hasSiteDetails(stage)) return () => undefined;
  const [widths, requests, users, gpuCounts, queues, delays] = [
    "processors",
    "requests",
    "users",
    "gpus",
    "queues",
    "delays",
  ].map((purpose) => seededRandom(seed, `${purpose} ${stream}`));
  const width = samplerOf(stage.processors ?? 1);
  const request = requester(stage.requested, requests!);
  const user = namer(sharesOf(stage, "user"), users!);
  const queue = namer(sharesOf(stage, "queue"), queues!);
  const [gpuCount, delay] = [samplerOf(stage.gpus ?? 0), samplerOf(stage.eligible ?? 0)];
  return (release, size) => {
    const eligible = release + delay.draw(delays!);
    const processors = Math.min(Math.round(width.draw(widths!)), LIMITS.machines);
    return {
      processors: processors > 1 ? processors : undefined,
      requested: request?.(size),
      user: user?.(),
      gpus: Math.min(Math.round(gpuCount.draw(gpuCounts!)), LIMITS.machines) || undefined,
      queue: queue?.(),
      eligible: eligible > release ? eligible : undefined,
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

type Shares = [name: string, share: number][];

function sharesOf(stage: Stage, kind: GroupKind): Shares {
  const spec = stage[kind] ?? {};
  return typeof spec === "number"
    ? Array.from({ length: spec }, (_, i) => [`${kind}${i + 1}`, 1 / (i + 1)])
    : Object.entries(spec);
}

function namer(shares: Shares, random: Random): (() => string) | undefined {
  if (shares.length === 0) return undefined;
  const place = weightedIndex(shares.map(([, share]) => share));
  return () => shares[place(random)]![0];
}
