import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { REASON_IN_WORDS } from "../../../analysis/wording/vocabulary.ts";
import { printable } from "../../../base/printable.ts";
import { Symbols } from "../lessons/symbols.tsx";
import { Card, IconButton, Key, Scroller } from "../parts.tsx";
import { accountOf } from "../state/accounts.ts";
import type { OpenRun } from "../state/open-run.ts";
import { type Pair, SIDES } from "../state/pair.ts";

export function outcomeInWords(run: OpenRun, job: number): string {
  const { outcome, reasons, flow, wait } = run.recording.jobs;
  if (outcome[job] === "unfinished") return "Unfinished when the log breaks off.";
  if (outcome[job] === "rejected") return `Rejected: ${REASON_IN_WORDS[reasons.get(job)!]}.`;
  return `Completed, with a flow time of ${run.duration(flow[job]!)} and a wait of ${run.duration(wait[job]!)}.`;
}

/** Takes the focus each time that the user opens a job, and on closing gives it back. */
function useFocusOnOpening(run: OpenRun): void {
  const opener = useRef<Element | null>(null);
  const isWanted = run.jobWantsFocus.value;
  const panel = (): HTMLElement | null => document.querySelector(".card.job");
  useLayoutEffect(() => {
    if (!isWanted) return;
    if (!panel()!.contains(document.activeElement)) opener.current = document.activeElement;
    panel()!.querySelector("h2")!.focus({ preventScroll: true });
    run.jobWantsFocus.value = false;
  }, [isWanted]);
  useLayoutEffect(
    () => () => {
      const isLost = document.activeElement === document.body || panel()?.contains(document.activeElement);
      if (isLost) (opener.current as HTMLElement | null)?.focus({ preventScroll: true });
    },
    [],
  );
}

/** A job's life, in the words of `flowshed explain`. */
export function Job({ run, job, pair }: { run: OpenRun; job: number; pair?: Pair }): JSX.Element {
  const { jobs } = run.recording;
  const { steps } = useMemo(() => accountOf(run, job), [run, job]);
  useFocusOnOpening(run);

  const tools = (
    <>
      <button type="button" onClick={() => run.zoomToJob(job)}>
        Zoom to it
      </button>
      <IconButton icon="close" label="Close the job (Esc)" onClick={() => run.selectJob(undefined)} />
    </>
  );
  const now = run.player.seq.value;
  return (
    <Card name="job" title={`Job ${printable(jobs.id[job]!)}`} tools={tools}>
      {pair ? (
        <Outcomes pair={pair} />
      ) : (
        <p class={`outcome ${jobs.outcome[job]}`}>{outcomeInWords(run, job)}</p>
      )}
      <Scroller label="The job's life">
        <ol key={job} class="steps">
          {steps.map(({ seq, time, kind, text }, i) => (
            <li key={`${i} ${kind}`} class={seq > now ? "future" : ""}>
              <button type="button" class="step" tabIndex={-1} onClick={() => run.player.goTo(seq)}>
                <time>{run.clockAt(time)}</time>
                <span>{text}</span>
              </button>
            </li>
          ))}
        </ol>
        <Symbols text={steps.map(({ text }) => text).join(" ")} />
      </Scroller>
    </Card>
  );
}

/** The job's outcome in each of two runs. Choosing one switches the panels to that run. */
function Outcomes({ pair }: { pair: Pair }): JSX.Element {
  return (
    <>
      {SIDES.map((side) => {
        const run = pair.runs[side];
        const job = run.job.value;
        return (
          <button
            key={side}
            type="button"
            class={`outcome ${run.recording.jobs.outcome[job ?? -1] ?? ""}`}
            disabled={job === undefined}
            aria-pressed={pair.side.value === side}
            onClick={() => pair.switchTo(side)}
          >
            <Key colourName={`run-${side}`}>{pair.names[side]}</Key>
            {job === undefined ? "This run has no such job." : outcomeInWords(run, job)}
          </button>
        );
      })}
    </>
  );
}
