import { serviceTicks } from "../../../machines/job.ts";
import type { Setup } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Statistics, Summary } from "../../analysis/summary/summary.ts";
import { InputError } from "../../base/errors.ts";
import { formatDuration } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { quoted } from "../../base/printable.ts";
import { suggest } from "../../base/suggest.ts";
import { readLength } from "../../base/typed-time.ts";
import type { Run } from "../../scenario/run.ts";
import type { RequestDiagnosis } from "../diagnose/request-diagnosis.ts";
import { type Figures, SameJobs } from "../trials/same-jobs.ts";
import type { Trial } from "../trials/trial.ts";
import type { ShedAtSize, Size } from "./advice.ts";
import type { Baseline } from "./baseline.ts";
import { judgingOf } from "./models.ts";
import { failedShareOf } from "./pairing.ts";
import type { Goal, Scaling } from "./scaling.ts";

/** A figure of the summary, and the most that it may be. */
export interface Target {
  readonly figure: string;
  readonly limit: number;
  readonly of: (figures: Figures & Pick<Summary, "requests">) => number;
}

/** The search goes on to this many machines, if the jobs could use them, or else to so many times the present count. */
const [AMPLE_MACHINES, AMPLE_GROWTH] = [2 ** 17, 16];

const FIGURES = [
  ...["wait", "flow", "slowdown"].flatMap((kind) =>
    ["mean", "p50", "p95", "p99", "max"].map((name) => `${kind}.${name}`),
  ),
  "flow.weightedMean",
  "flow.norm",
];

export const isLength = (figure: string): boolean => !figure.startsWith("slowdown");

/** Reads `wait.p99=4h`. */
export function readTarget(text: string, { unit, policy }: Setup): Target {
  const [figure = "", value = ""] = text.split(/<?=(.*)/s).map((part) => part.trim());
  if (value === "")
    throw new InputError(`The target ${quoted(text)} has no limit.`, "Write it as in wait.p99=4h.");
  if (!FIGURES.includes(figure))
    throw new InputError(`${quoted(figure)} cannot be a target.`, suggest(figure, FIGURES));
  const limit = isLength(figure) ? readLength(value, unit) : Number(value);
  if (!Number.isFinite(limit)) {
    throw new InputError(
      `A slowdown is a plain number, unlike ${quoted(value)}.`,
      `Write it as in ${figure}=5.`,
    );
  }
  const [kind, name] = figure.split(".") as ["flow", keyof Figures["flow"]];
  const { flow } = judgingOf(policy);
  return { figure, limit, of: (figures) => ({ ...figures, flow: flow(figures) })[kind][name] };
}

/** The target's figure as it really was, if a record has it. */
export function recordedValue(
  { figure, of }: Target,
  record: Figures | undefined,
  log: RequestDiagnosis | undefined,
): number | null {
  if (record) return of(record);
  const [kind, name] = figure.split(".") as [string, keyof Statistics];
  return (kind === "flow" ? log?.latency[name] : undefined) ?? null;
}

/** What to search for; or, if nothing can meet the target, the answer. */
export function goalOf(target: Target, run: Run): { goal?: Goal; hopeless?: string } {
  const reason = beyondReach(target, run);
  if (reason) return { hopeless: reason };
  const { machines } = run.setup;
  const useful = Math.min(run.workload.demand.jobs * machines, AMPLE_MACHINES);
  const most = Math.min(Math.max(AMPLE_GROWTH * machines, useful), LIMITS.machines);
  const figure = ({ summary }: Trial): number =>
    failedShareOf(summary) > judgingOf(summary.policy).mostFailed ? Infinity : target.of(summary);
  return { goal: { figure, limit: target.limit, least: 1, most } };
}

/** The figure leaves out the rejected jobs, so it can meet a target although no other job is better off. This shows whether it does. */
export async function sizeWithShedding(
  { of }: Target,
  goal: Goal,
  shed: Scaling,
  plain: Baseline,
): Promise<Size & ShedAtSize> {
  const size = (await shed.sizesFor([goal]))[0]!;
  if (size.machines === null) return size;
  const { completed, summary } = (await shed.at(size.machines))!;
  const { over } = await plain.simulate(plain.resized(size.machines), { over: [completed] });
  return { ...size, rejected: summary.rejected, valueUnshed: of(over[0]!) };
}

/** Why no cluster can meet a target, if it would be missed even with every job started at once on the fastest machine. */
function beyondReach({ figure, limit, of }: Target, { setup, workload }: Run): string | undefined {
  if (!isLength(figure))
    return limit < 1 ? "A slowdown is never below 1, even for a job that does not wait." : undefined;
  if (figure.startsWith("wait")) return undefined;
  const timescale = new Timescale(setup);
  const fastest = setup.groups.reduce((most, { speed }) => Math.max(most, speed), 0) || 1;
  const ideal = new SameJobs(setup);
  for (const { size, weight } of workload.jobs()) {
    ideal.add(0, {
      flow: serviceTicks(timescale.positiveTicks(size), fastest),
      wait: 0,
      slowdown: 1,
      weight,
    });
  }
  const least = of(ideal.figures());
  if (least <= limit) return undefined;
  return (
    `Flow includes a job's own run time, so ${figure} is ${formatDuration(least, setup.unit)} even if no job waits. ` +
    "Rejecting could lower that only by leaving long jobs out of the count."
  );
}
