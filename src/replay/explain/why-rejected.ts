import type { ChartSwitched, JobRejected, PhaseEnded } from "../../../machines/events.ts";
import { hasPhases } from "../../../machines/setup.ts";
import { THRESHOLD_CHARTS, type ThresholdChart } from "../../../machines/threshold-charts.ts";
import type { ClusterState } from "../../analysis/state/state.ts";
import { wordingOf } from "../../analysis/wording/models.ts";
import { formatCount } from "../../base/format.ts";
import { idInWords, precise, type Ruler } from "../../base/ruler.ts";

/** The inequality that rejected a job. `state` is the cluster just before the rejection. */
export function whyRejected(state: ClusterState, event: JobRejected, ruler: Ruler): string {
  const { policy } = state.setup;
  const { value, limit } = event;
  const [time, timeLimit] = [ruler.amount(value), ruler.amount(limit)];
  const phase = `phase ${state.phase?.start.phase}`;
  const planned = policy.name === "b" ? "planned " : "";
  const quota = `the weight that arrived in ${phase} reached its quota: ${precise(value)} ≥ ${precise(limit)}`;
  switch (event.reason) {
    case "too-big":
      return `Its size × 2/ε reached the estimate T: ${time} ≥ ${timeLimit}.${whyNotEarly(state, event)}`;
    case "queues-full":
      return `With it, even the lightest eligible ${planned}queue of its class would reach α·T: ${time} ≥ ${timeLimit}.`;
    case "carried-over":
      return `It was carried over from a bad phase, and was still queued when ${quota}.`;
    case "shelved":
      return `It was still unfinished on its shelf when ${quota}.`;
    case "trimmed":
      return `It was the newest in a queue whose ${planned}load was above α·T for the lower estimate: ${time} > ${timeLimit}.`;
    case "expired":
      return `Its stay reached the patience K·T: ${time} ≥ ${timeLimit}.`;
    case "timed-out":
      return `Its stay reached the timeout: ${time} ≥ ${timeLimit}.`;
    case "max-wait":
      return `It had not started when its wait reached maxWait: ${time} ≥ ${timeLimit}.`;
    case "codel":
      return `CoDel held its server to be overloaded, and when its turn came its wait was above twice the target: ${time} > ${timeLimit}.`;
    case "cancelled":
      return `Its client cancelled it, having waited for its timeout of ${timeLimit}.`;
    case "largest":
      if (!hasPhases(policy) && policy.shed) {
        return (
          "Of all that had arrived, the share in jobs of more work per weight was within the reach of the " +
          `unspent budget: ${precise(value)} ≤ ${precise(limit)}.`
        );
      }
      return (
        "With the jobs of more size per weight, it made up a share of the weight seen that the budget " +
        `covers: ${precise(value)} ≤ ${precise(limit)}.`
      );
    case "priced":
      return (
        `Its harm reached its price: ${time} ≥ ${timeLimit}. The harm is an estimate of the waiting that it would ` +
        `add to all later jobs, by its ${state.arriving ? wordingOf(policy).knownWork(policy, state.arriving, ruler) : "work"} and the rate of arrivals so far. ` +
        "The price is that of the budget it would use, and rises as a budget runs out."
      );
    case "stand-in":
      return whyStandIn(state, event);
    case "queue-cap":
      return `${wordingOf(policy).capped} held ${formatCount(value, "job")}, and the cap is ${precise(limit)}.`;
    case "policy":
      if (!state.arriving) return "The custom policy dropped it.";
      return state.arriving.job === event.job
        ? "The custom policy refused it."
        : `The custom policy dropped it when job ${idInWords(state.arriving.id)} arrived.`;
  }
}

function whyStandIn({ dropped, phase }: ClusterState, { insteadOf = -1, value, limit }: JobRejected): string {
  const id = dropped.get(insteadOf)?.arrival.id;
  return (
    `In phase ${phase?.start.phase} the plan rejected ${id === undefined ? "a job" : `job ${idInWords(id)}`}, which had really ` +
    "completed, so the machine was behind its plan. This job went instead, as the oldest of that class there that " +
    `the plan had worked off and that weighed no more: ${precise(value)} ≤ ${precise(limit)}.`
  );
}

/** An early big job raises the estimate, so a rejected one came too late for that. */
function whyNotEarly({ phase, setup: { policy } }: ClusterState, { weight }: JobRejected): string {
  if (!phase || !hasPhases(policy)) return "";
  return (
    ` It came too late in phase ${phase.start.phase} to raise T: the weight already arrived was above ` +
    `its weight/ε, ${precise(phase.arrived)} > ${precise(weight / policy.epsilon)}.`
  );
}

/** The inequality that ended a phase. */
export function whyEnded({ ending, value, limit }: PhaseEnded): string {
  const sides = (relation: string): string => `${precise(value)} ${relation} ${precise(limit)}`;
  switch (ending) {
    case "early-big-job":
      return `a big job came while arrived weight ≤ its weight/ε (${sides("≤")})`;
    case "too-many-rejections":
      return `rejected weight/ε ≥ τ × arrived weight (${sides("≥")})`;
    case "trim-too-costly":
      return `excess weight/ε > τ × arrived weight (${sides(">")})`;
    case "estimate-lowered":
      return `excess weight/ε ≤ τ × arrived weight (${sides("≤")})`;
  }
}

/** The inequality that moved a threshold chart. */
export function whySwitched({ chart, to, value, limit }: ChartSwitched, ruler: Ruler): string {
  const { states, isTime, ...names }: ThresholdChart = THRESHOLD_CHARTS[chart];
  const { relation } = states.find(({ name }) => name === to) ?? states[0];
  const show = (amount: number): string => (isTime ? ruler.amount(amount) : precise(amount));
  return `${names.value} ${relation} ${names.limit} (${show(value)} ${relation} ${show(limit)})`;
}
