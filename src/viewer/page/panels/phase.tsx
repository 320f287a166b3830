import type { ComponentChildren, JSX } from "preact";
import type { Comparison, PhaseEnded } from "../../../../machines/events.ts";
import type { PhasePolicy } from "../../../../machines/setup.ts";
import { ENDING_IN_WORDS } from "../../../analysis/vocabulary.ts";
import { formatCount, formatNumber, formatShare } from "../../../base/format.ts";
import { whyEnded } from "../../../replay/explain/why-rejected.ts";
import { type Outlook, outlookOf } from "../../model/outlook.ts";
import { Bar, Card } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

export function Phase({ run }: { run: OpenRun }): JSX.Element {
  const { state, tick } = run.player.moment.value;
  const { phase, lastEnding } = state;
  const outlook = outlookOf(state, tick);
  if (!phase || !outlook) {
    return (
      <Card name="phase" title="No phase yet">
        <p class="empty">
          The first job opens one, and sets the estimate T just high enough to admit itself.
        </p>
      </Card>
    );
  }
  const { start } = phase;
  const isOver = lastEnding?.phase === start.phase || state.chart === "drained";
  const about = `T = ${run.amount(start.estimate)}. ${isOver ? "It is over." : "It ends on whichever of these comes first."}`;
  return (
    <Card name="phase" title={`Phase ${formatCount(start.phase)}`} about={about}>
      <Endings run={run} outlook={outlook} />
      {lastEnding && <LastEnding run={run} ended={lastEnding} />}
    </Card>
  );
}

function Endings({ run, outlook }: { run: OpenRun; outlook: Outlook }): JSX.Element {
  const { bigFrom, early, rejections, quota, trim } = outlook;
  const { epsilon, tolerance } = run.recording.setup.policy as PhasePolicy;
  // With every weight 1, weights are counts of jobs, which is easier to take in.
  const { areWeighted } = run.recording.jobs;
  const byWeight = areWeighted ? " by weight" : "";
  const of = ({ value, limit }: Comparison): string => `${formatNumber(value)} of ${formatNumber(limit)}`;
  const isEarly = early.value <= early.limit;
  const fits = trim.value <= trim.limit;
  const stillEarly = areWeighted
    ? `possible: ${of(early)} arrived`
    : `possible for ${formatCount(Math.floor(early.limit - early.value) + 1, "more arrival")}`;
  const lateBigJob = areWeighted
    ? `It must now weigh ${formatNumber(early.value / early.limit)} to count.`
    : "From now on one is rejected.";
  return (
    <ul class="endings">
      <Ending
        name="An early big job"
        result="good"
        effect="T rises to fit it"
        figure={isEarly ? stillEarly : "too late"}
        share={isEarly ? 1 - early.value / (early.limit + 1) : 0}
      >
        A job of size {run.amount(bigFrom)} or more is big.{" "}
        {isEarly ? `One${areWeighted ? " of weight 1" : ""} would end the phase now.` : lateBigJob}
      </Ending>
      <Ending
        name="Too many rejections"
        result="good"
        effect="T rises"
        figure={`${of(rejections)} rejected`}
        share={rejections.value && rejections.value / rejections.limit}
      >
        {epsilon * tolerance > 1
          ? "This cannot happen, since ε is above 1/τ."
          : `The limit is ${formatShare(epsilon * tolerance)} of recent arrivals${byWeight}, so it grows as they come.`}
      </Ending>
      <Ending
        name="Quota reached"
        result={fits ? "bad" : "good"}
        effect={fits ? "T falls" : "T stays"}
        figure={quota.limit > 0 ? `${of(quota)} arrived` : "at the next arrival"}
        share={quota.limit > 0 ? quota.value / quota.limit : 1}
      >
        Trimming the queues for a lower T would drop {formatNumber(trim.value)}
        {byWeight}; up to {formatNumber(trim.limit)} may go.
      </Ending>
    </ul>
  );
}

function Ending(props: {
  name: string;
  result: "good" | "bad";
  effect: string;
  figure: string;
  share: number;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <li>
      <b>{props.name}</b>
      <span class={`tag ${props.result}`}>{props.effect}</span>
      <span class="figure">{props.figure}</span>
      <Bar share={props.share} ink={props.result} />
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
      : {ENDING_IN_WORDS[ended.ending]}. <span class="hint">By the rule: {whyEnded(ended)}.</span>
    </p>
  );
}
