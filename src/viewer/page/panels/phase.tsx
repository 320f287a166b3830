import type { ComponentChildren, JSX } from "preact";
import type { Comparison, PhaseEnded } from "../../../../machines/events.ts";
import type { PhasePolicy } from "../../../../machines/setup.ts";
import { ENDING_IN_WORDS } from "../../../analysis/wording/vocabulary.ts";
import { formatCount, formatNumber, formatShare } from "../../../base/format.ts";
import { type PhaseProgress, phaseProgressOf } from "../../model/phase-progress.ts";
import { Bar, Card } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

export function Phase({ run }: { run: OpenRun }): JSX.Element {
  const { state, tick } = run.player.moment.value;
  const { phase, lastEnding } = state;
  const phaseProgress = phaseProgressOf(state, tick);
  if (!phase || !phaseProgress) {
    return (
      <Card name="phase" title="No phase yet" isEmpty>
        <p class="hint">The first job opens one, and sets the estimate T just high enough to admit itself.</p>
      </Card>
    );
  }
  const { start } = phase;
  const isOver = lastEnding?.phase === start.phase || state.chart === "drained";
  const about = `Estimate T = ${run.amount(start.estimate)}. ${isOver ? "It is over." : "It ends in one of three ways."}`;
  return (
    <Card name="phase" title={`Phase ${formatCount(start.phase)}`} about={about}>
      <Endings run={run} phaseProgress={phaseProgress} />
      {lastEnding && <LastEnding run={run} ended={lastEnding} />}
    </Card>
  );
}

function Endings({ run, phaseProgress }: { run: OpenRun; phaseProgress: PhaseProgress }): JSX.Element {
  const { bigFrom, early, rejections, quota, trim } = phaseProgress;
  const { epsilon, tolerance } = run.recording.setup.policy as PhasePolicy;
  // With every weight 1, weights are counts of jobs, which is easier to take in.
  const { areWeighted } = run.recording.jobs;
  const byWeight = areWeighted ? " by weight" : "";
  const isEarly = early.value <= early.limit;
  const fits = trim.value <= trim.limit;
  const lateBigJob = areWeighted
    ? `It must now weigh ${formatNumber(early.value / early.limit)} to count.`
    : "It is too late: one is now rejected.";
  return (
    <ul class="endings">
      <Ending
        name="An early big job"
        result="good"
        effect="T rises to fit it"
        progress={early}
        counts="arrived"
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
        effect="T rises"
        progress={rejections}
        counts="rejected"
      >
        {epsilon * tolerance > 1
          ? "This cannot happen: ε is so high that the limit is more than all that arrives."
          : `The limit is ${formatShare(epsilon * tolerance)} of recent arrivals${byWeight}, so it grows as they come.`}
      </Ending>
      <Ending
        name="Quota reached"
        result={fits ? "bad" : "good"}
        effect={fits ? "T falls" : "T stays"}
        progress={quota}
        counts="arrived"
      >
        Trimming the queues for a lower T would drop {formatNumber(trim.value)}
        {byWeight}; up to {formatNumber(trim.limit)} may go.
      </Ending>
    </ul>
  );
}

/** One way in which the phase can end, with how near it is. */
function Ending(props: {
  name: string;
  result: "good" | "bad";
  effect: string;
  progress: Comparison;
  counts: string;
  /** Set for an ending that is possible only until its bar fills. The others happen when theirs does. */
  isWindow?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const { value, limit } = props.progress;
  return (
    <li>
      <b>{props.name}</b>
      <span class={`tag ${props.result}`}>{props.effect}</span>
      <span class="figure">
        {formatNumber(value)} of {formatNumber(limit)} {props.counts}
      </span>
      <Bar share={value && value / limit} colourName={props.isWindow ? "edge" : props.result} />
      <p>{props.children}</p>
    </li>
  );
}

function LastEnding({ run, ended }: { run: OpenRun; ended: PhaseEnded }): JSX.Element {
  const result = ended.ending === "estimate-lowered" ? "bad" : "good";
  return (
    <p class={`last-ending ${result}`}>
      <button type="button" class="link" onClick={() => run.player.goTo(ended.seq)}>
        Phase {formatCount(ended.phase)} ended {result}
      </button>
      : {ENDING_IN_WORDS[ended.ending]}.
    </p>
  );
}
