import { InputError } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";

/** The page holds a whole run in memory, and refuses one past these. */
export const PAGE_LIMITS = { events: 10_000_000, jobs: 2_500_000, machines: 20_000 } as const;

export function checkPageLimit(what: keyof typeof PAGE_LIMITS, count: number): void {
  if (count <= PAGE_LIMITS[what]) return;
  throw new InputError(
    `The viewer holds at most ${formatCount(PAGE_LIMITS[what])} ${what}, and this run has more.`,
    "View a smaller part of the workload. Or write a log with flowshed run --log, and question it with " +
      "flowshed replay and flowshed explain, which stream.",
  );
}
