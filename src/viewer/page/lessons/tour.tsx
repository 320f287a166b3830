import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { restoreViewState } from "../state/restore-view.ts";
import type { Session } from "../state/session.ts";

export function goToStep(run: OpenRun, step: number): void {
  run.player.pause();
  restoreViewState(run, { ...run.tourSteps[step - 1]!.viewState, tour: String(step) });
}

export function leaveTour(run: OpenRun): void {
  run.tour.value = undefined;
  document.querySelector<HTMLElement>(".transport :is(.play, .pause)")!.focus();
}

const MARGIN = 10;

/** Scrolls a panel into the room that is left above the foot of the page, and above the job's sheet on a phone. */
function reveal(card: Element, track: string | undefined): void {
  const job = document.querySelector("#app .card.job");
  const sheet = job && getComputedStyle(job).position === "fixed" ? job : undefined;
  // The job's panel is always in view, and the timeline may be too tall. Either way, the Gantt chart matters most.
  const chart = track ? `[data-track="${track}"]` : ".gantt";
  const subject = card.matches(".job, .timeline") ? document.querySelector(chart)! : card;
  const room = (sheet ?? document.querySelector(".foot")!).getBoundingClientRect().top;
  const { top, bottom } = subject.getBoundingClientRect();
  scrollBy(0, Math.min(top - MARGIN, Math.max(bottom + MARGIN - room, 0)));
}

/** One step of a tour. It highlights the panel that the step is about, and brings it into view. */
export function Tour({ session, run, step }: { session: Session; run: OpenRun; step: number }): JSX.Element {
  const { title, text, panel, track, beside } = run.tourSteps[step - 1]!;
  const { length } = run.tourSteps;
  useEffect(() => {
    const card = document.querySelector<HTMLElement>(`#app .card.${panel}`);
    card?.toggleAttribute("data-lit", true);
    // The foot's height depends on the step's text, and reaches the style sheet only after a frame.
    let frame = requestAnimationFrame(() => {
      frame = requestAnimationFrame(() => card && reveal(card, track));
    });
    return () => {
      cancelAnimationFrame(frame);
      card?.removeAttribute("data-lit");
    };
  }, [run, step]);

  const next = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    // Someone who is going through the menu of scenarios by keyboard keeps their place in it.
    if (!document.activeElement?.closest(".top-bar")) next.current!.focus({ preventScroll: true });
  }, [run]);

  const end = (): void => leaveTour(run);
  return (
    <section class="tour" aria-label="Tour">
      <div aria-live="polite" aria-atomic="true">
        <h2>
          {title}{" "}
          <span class="hint">
            {step} of {length}
          </span>
        </h2>
        <p>
          {text}{" "}
          {beside && (
            <button type="button" class="link" onClick={() => session.setBeside(beside)}>
              Set that run beside this one
            </button>
          )}
        </p>
      </div>
      <span class="tools">
        <button type="button" aria-disabled={step === 1} onClick={() => goToStep(run, Math.max(step - 1, 1))}>
          Back
        </button>
        <button
          type="button"
          ref={next}
          class="primary"
          onClick={() => (step < length ? goToStep(run, step + 1) : end())}
        >
          {step < length ? "Next" : "Finish"}
        </button>
        <IconButton icon="close" label="Leave the tour (Esc)" onClick={end} />
      </span>
    </section>
  );
}
