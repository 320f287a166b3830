import { SECONDS_IN } from "../../../machines/setup.ts";
import { ratio } from "../../base/numbers.ts";
import type { Run } from "../../scenario/run.ts";
import { placeOf } from "../../workload/workload.ts";

/** Some jobs, by their places in the input. */
export interface JobGroup {
  readonly name: string;
  readonly places: number[];
}

/** What levers and their pairing need to know of the jobs, read in one pass. Lengths are in time units. */
export interface JobFacts {
  readonly places: readonly number[];
  /** Stretches of the input, whose outcomes are taken to be independent of each other. */
  readonly blocks: readonly (readonly number[])[];
  readonly areBlocksWeeks: boolean;
  readonly users: readonly JobGroup[];
  /** The jobs by run time, shortest first. Each class holds those above the last one's `upTo`. */
  readonly lengths: readonly (JobGroup & { readonly upTo: number })[];
  readonly size: { readonly mean: number; readonly p95: number; readonly p99: number };
  readonly span: number;
  /** Whether any job asked for more time than it took. */
  readonly hasLooseRequests: boolean;
}

const EQUAL_BLOCKS = 20;
/** Fewer weeks than this give too few different resamples. */
const FEWEST_WEEKS = 10;
/** The longest hundredth has a class of its own, since that is where a rule that favours short jobs starves others. */
const LENGTH_CLASSES = [
  ["the shortest half", 0.5],
  ["the next 40%", 0.9],
  ["the next 9%", 0.99],
  ["the longest 1%", 1],
] as const;

/** The value that this share of some ascending values do not exceed. */
export const quantile = (ascending: ArrayLike<number>, share: number): number =>
  ascending[Math.max(0, Math.ceil(share * ascending.length - 1e-9) - 1)] ?? 0;

export function jobFactsOf({ setup, workload }: Run): JobFacts {
  const [places, releases, sizes]: [number[], number[], number[]] = [[], [], []];
  const users = new Map<string, JobGroup>();
  let hasLooseRequests = false;
  for (const { release, size, details: { user, requested = size } = {} } of workload.jobs()) {
    const place = placeOf(places.length, workload.omitted ?? []);
    places.push(place);
    releases.push(release);
    sizes.push(size);
    hasLooseRequests ||= requested > size;
    if (user === undefined) continue;
    if (!users.has(user)) users.set(user, { name: user, places: [] });
    users.get(user)!.places.push(place);
  }

  const [firstRelease = 0] = releases;
  const span = (releases.at(-1) ?? 0) - firstRelease;
  const week = setup.unit ? (7 * SECONDS_IN.d) / SECONDS_IN[setup.unit] : Infinity;
  const weeks = releases.map((release) => Math.floor((release - firstRelease) / week));
  const areBlocksWeeks = new Set(weeks).size >= FEWEST_WEEKS;
  const ascending = Float64Array.from(sizes).sort();
  const lengths = LENGTH_CLASSES.map(([name, share]) => ({
    name,
    upTo: quantile(ascending, share),
    places: [] as number[],
  }));
  const blocks = new Map<number, number[]>();
  for (const [i, place] of places.entries()) {
    const block = areBlocksWeeks ? weeks[i]! : Math.floor((EQUAL_BLOCKS * i) / places.length);
    if (!blocks.has(block)) blocks.set(block, []);
    blocks.get(block)!.push(place);
    lengths.find(({ upTo }) => sizes[i]! <= upTo)!.places.push(place);
  }
  const work = sizes.reduce((sum, size) => sum + size, 0);
  return {
    places,
    blocks: [...blocks.values()],
    areBlocksWeeks,
    users: [...users.values()],
    lengths,
    size: { mean: ratio(work, sizes.length), p95: quantile(ascending, 0.95), p99: quantile(ascending, 0.99) },
    span,
    hasLooseRequests,
  };
}
