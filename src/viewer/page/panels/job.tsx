import { Fragment, type JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { printable } from "../../../base/printable.ts";
import type { Step } from "../../../replay/explain/explain.ts";
import { Symbols } from "../lessons/symbols.tsx";
import { Card, IconButton, Key, Scroller } from "../parts.tsx";
import { accountOf } from "../state/accounts.ts";
import type { OpenRun } from "../state/open-run.ts";
import { type Pair, SIDES } from "../state/pair.ts";
import { verdictOn } from "./job-outcome.ts";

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

/** A job's life, in the words of `flowshed explain`. With clients, it is that of every attempt at its request. */
export function Job({ run, job, pair }: { run: OpenRun; job: number; pair?: Pair }): JSX.Element {
  const { setup, jobs, attempts } = run.recording;
  const all = attempts.of(job);
  const lives = useMemo(() => all.map((attempt) => accountOf(run, attempt).steps), [run, all[0]]);
  useFocusOnOpening(run);

  const tools = (
    <>
      <button type="button" onClick={() => run.zoomToJob(job)}>
        Zoom to it
      </button>
      <IconButton icon="close" label="Close the job (Esc)" onClick={() => run.selectJob(undefined)} />
    </>
  );
  const { outcome, text } = verdictOn(run, job);
  return (
    <Card name="job" title={`${setup.clients ? "Request" : "Job"} ${printable(jobs.id[job]!)}`} tools={tools}>
      {pair ? <Outcomes pair={pair} /> : <p class={`outcome ${outcome}`}>{text}</p>}
      <Scroller label="The job's life">
        {all.map((attempt, i) => (
          <Fragment key={attempt}>
            {all.length > 1 && (
              <h3>
                {attempt === job ? (
                  `Attempt ${i + 1}, outlined in the chart`
                ) : (
                  <button type="button" class="link" tabIndex={-1} onClick={() => run.selectJob(attempt)}>
                    Attempt {i + 1}
                  </button>
                )}
              </h3>
            )}
            <Steps run={run} steps={lives[i]!} />
          </Fragment>
        ))}
        <Symbols text={lives.flatMap((steps) => steps.map((step) => step.text)).join(" ")} />
      </Scroller>
    </Card>
  );
}

function Steps({ run, steps }: { run: OpenRun; steps: readonly Step[] }): JSX.Element {
  const now = run.player.seq.value;
  return (
    <ol class="steps">
      {steps.map(({ seq, time, kind, text }, i) => (
        <li key={`${i} ${kind}`} class={seq > now ? "future" : ""}>
          <button type="button" class="step" tabIndex={-1} onClick={() => run.player.goTo(seq)}>
            <time>{run.clockAt(time)}</time>
            <span>{text}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}

/** The job's outcome in each of two runs. Choosing one switches the panels to that run. */
function Outcomes({ pair }: { pair: Pair }): JSX.Element {
  return (
    <>
      {SIDES.map((side) => {
        const run = pair.runs[side];
        const job = run.job.value;
        const verdict = job === undefined ? undefined : verdictOn(run, job);
        return (
          <button
            key={side}
            type="button"
            class={`outcome ${verdict?.outcome ?? ""}`}
            disabled={job === undefined}
            aria-pressed={pair.side.value === side}
            onClick={() => pair.switchTo(side)}
          >
            <Key colourName={`run-${side}`}>{pair.names[side]}</Key>
            {verdict?.text ?? "This run has no such job."}
          </button>
        );
      })}
    </>
  );
}
