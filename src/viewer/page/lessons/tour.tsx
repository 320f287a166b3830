import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { IconButton } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { restoreViewState } from "../state/view-state.ts";

export function goToStep(run: OpenRun, step: number): void {
  run.player.pause();
  restoreViewState(run, { ...run.tourSteps[step - 1]!.viewState, tour: String(step) });
}

/** One step of a tour. It highlights the panel that the step is about, and brings it into view. */
export function Tour({ run, step }: { run: OpenRun; step: number }): JSX.Element {
  const { title, text, panel } = run.tourSteps[step - 1]!;
  const { length } = run.tourSteps;
  useEffect(() => {
    const card = document.querySelector<HTMLElement>(`#app .card.${panel}`);
    card?.toggleAttribute("data-lit", true);
    // The timeline may be taller than the room left, and its Gantt chart matters most.
    (card?.querySelector(".gantt") ?? card)?.scrollIntoView({
      block: step === 1 || panel !== "timeline" ? "nearest" : "center",
    });
    return () => card?.removeAttribute("data-lit");
  }, [run, step]);

  function end(): void {
    run.tour.value = undefined;
    document.querySelector<HTMLElement>(".transport :is(.play, .pause)")!.focus();
  }
  return (
    <section class="tour" aria-label="Tour">
      <div aria-live="polite" aria-atomic="true">
        <h2>
          {title}{" "}
          <span class="hint">
            {step} of {length}
          </span>
        </h2>
        <p>{text}</p>
      </div>
      <span class="tools">
        <button type="button" aria-disabled={step === 1} onClick={() => goToStep(run, Math.max(step - 1, 1))}>
          Back
        </button>
        <button
          type="button"
          class="primary"
          onClick={() => (step < length ? goToStep(run, step + 1) : end())}
        >
          {step < length ? "Next" : "Finish"}
        </button>
        <IconButton icon="close" label="Leave the tour" onClick={end} />
      </span>
    </section>
  );
}
