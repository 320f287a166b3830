import type { ComponentChildren, JSX } from "preact";
import type { Comparison, PhaseEnded } from "../../../../machines/events.ts";
import type { PhasePolicy } from "../../../../machines/setup.ts";
import { ENDING_IN_WORDS } from "../../../analysis/wording/vocabulary.ts";
import { formatCount, formatNumber, formatShare } from "../../../base/format.ts";
import {
  type PhaseOutcome,
  type PhaseProgress,
  phaseOutcomeOf,
  phaseProgressOf,
} from "../../model/phase-progress.ts";
import { verdictOf } from "../../model/phases.ts";
import { Bar, Card } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

export function Phase({ run }: { run: OpenRun }): JSX.Element {
  const { state, tick } = run.player.moment.value;
  const { phase, lastEnding } = state;
  if (!phase) {
    return (
      <Card name="phase" title="No phase yet" isEmpty>
        <p class="hint">The first job opens one, and sets the estimate T just high enough to admit itself.</p>
      </Card>
    );
  }
  const { start } = phase;
  const outcome = phaseOutcomeOf(run.recording, state);
  const isOver = outcome !== undefined || state.chart === "drained";
  const status = !isOver
    ? "It can end in three ways."
    : state.chart === "lowering"
      ? "It is ending."
      : "It is over.";
  const about = `Estimate T = ${run.amount(start.estimate)}. ${status}`;
  return (
    <Card name="phase" title={`Phase ${formatCount(start.phase)}`} about={about}>
      {outcome && <Outcome run={run} outcome={outcome} quota={start.quota} />}
      {isOver && !outcome && <p class="hint">The jobs ran out before it came to any of its endings.</p>}
      {!isOver && <Endings run={run} phaseProgress={phaseProgressOf(state, tick)!} />}
      {outcome ? (
        <Verdict run={run} ended={outcome.ended} />
      ) : (
        lastEnding && <Verdict run={run} ended={lastEnding} isEarlier />
      )}
    </Card>
  );
}

/** With every weight 1, a weight is a count of jobs, which is easier to take in. */
function weightInWords({ recording }: OpenRun, weight: number): string {
  return recording.jobs.areWeighted
    ? `weight ${formatNumber(weight, 4)}`
    : formatCount(Math.round(weight), "job");
}

const trimInWords = (run: OpenRun, { value, limit }: Comparison): string =>
  `Trimming the queues for a lower T would drop ${weightInWords(run, value)}; up to ${formatNumber(limit, 4)} may go.`;

/** The ending that the phase came to, with the figures that decided it. */
function Outcome(props: { run: OpenRun; outcome: PhaseOutcome; quota: number }): JSX.Element {
  const { run, outcome, quota } = props;
  const { ended, decided } = outcome;
  const [value, limit] = [weightInWords(run, decided.value), formatNumber(decided.limit, 4)];
  const trim = `The quota was ${formatNumber(quota, 4)}, and ${weightInWords(run, ended.arrived)} had arrived. ${trimInWords(run, decided)}`;
  const [name, effect, why] = {
    "early-big-job": [
      "A big job came early",
      "T rises to fit it",
      `Before it, ${value} had arrived in this phase. It counts as early up to ${limit}.`,
    ],
    "too-many-rejections": [
      "Too many were rejected",
      "T rises",
      `This phase rejected ${value} on arrival, and the limit was ${limit}.`,
    ],
    "trim-too-costly": ["The quota was reached", "T stays", trim],
    "estimate-lowered": ["The quota was reached", "T falls", trim],
  }[ended.ending];
  return (
    <ul class="endings">
      <li>
        <b>{name}</b>
        <span class={`tag ${verdictOf(ended)}`}>{effect}</span>
        <p class="decided">{why}</p>
      </li>
    </ul>
  );
}

function Endings({ run, phaseProgress }: { run: OpenRun; phaseProgress: PhaseProgress }): JSX.Element {
  const { bigFrom, early, rejections, quota, trim } = phaseProgress;
  const { epsilon, tolerance } = run.recording.setup.policy as PhasePolicy;
  const { areWeighted } = run.recording.jobs;
  const byWeight = areWeighted ? " by weight" : "";
  const isEarly = early.value <= early.limit;
  const isTooLate = !isEarly && !areWeighted;
  const fits = trim.value <= trim.limit;
  const lateBigJob = areWeighted
    ? `It must now weigh ${formatNumber(early.value / early.limit)} to count.`
    : "One is now rejected on arrival.";
  return (
    <ul class="endings">
      <Ending
        name="An early big job"
        result={isTooLate ? undefined : "good"}
        effect={isTooLate ? "too late" : "T would rise"}
        progress={early}
        counts="arrived, early up to"
        isWindow
      >
        A job of size {run.amount(bigFrom)} or more is big.{" "}
        {isEarly
          ? `One${areWeighted ? " of weight 1" : ""} counts as early until this bar is past full.`
          : lateBigJob}
      </Ending>
      <Ending
        name="Too many rejections"
        result="good"
        effect="T would rise"
        progress={rejections}
        counts="rejected, limit"
      >
        {epsilon * tolerance > 1
          ? "This cannot happen: ε is so high that the limit is more than all that arrives."
          : `The limit is ${formatShare(epsilon * tolerance)} of recent arrivals${byWeight}, so it grows as they come.`}
      </Ending>
      <Ending
        name="Reaching the quota"
        result={fits ? "bad" : "good"}
        effect={fits ? "T would fall" : "T would stay"}
        progress={quota}
        counts="arrived, quota"
      >
        {quota.limit === 0 && "No older job is at risk, so any arrival reaches it. "}
        {trimInWords(run, trim)}
      </Ending>
    </ul>
  );
}

/** One way in which the phase can end, with how near it is. */
function Ending(props: {
  name: string;
  result: "good" | "bad" | undefined;
  effect: string;
  progress: Comparison;
  /** The words between the value and the limit. */
  counts: string;
  /** Set for an ending that is possible only until its bar fills. The others happen when theirs does. */
  isWindow?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const { value, limit } = props.progress;
  return (
    <li>
      <b>{props.name}</b>
      <span class={`tag ${props.result ?? ""}`}>{props.effect}</span>
      <span class="figure">
        {formatNumber(value, 4)} {props.counts} {formatNumber(limit, 4)}
      </span>
      <Bar share={value && value / limit} colourName={props.isWindow ? "edge" : props.result} />
      <p>{props.children}</p>
    </li>
  );
}

function Verdict({
  run,
  ended,
  isEarlier,
}: {
  run: OpenRun;
  ended: PhaseEnded;
  isEarlier?: boolean;
}): JSX.Element {
  const result = verdictOf(ended);
  return (
    <p class={`last-ending ${result}`}>
      <button type="button" class="link" onClick={() => run.player.goTo(ended.seq)}>
        {isEarlier ? "Before it, phase" : "Phase"} {formatCount(ended.phase)}{" "}
        {ended.seq > run.player.seq.value ? "ends" : "ended"} {result}
      </button>
      : {ENDING_IN_WORDS[ended.ending]}.
    </p>
  );
}
