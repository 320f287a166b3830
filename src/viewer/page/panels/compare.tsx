import type { JSX, TargetedSubmitEvent } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { comparisonBody } from "../../../render/html/comparison.ts";
import type { PolicyComparison } from "../../../studies/compare/compare.ts";
import { Card, FileButton, Markup } from "../parts.tsx";
import { menuEntryOf } from "../policies.ts";
import { useRovingTabindex } from "../roving-tabindex.ts";
import { makeSortable } from "../sortable.ts";
import type { OpenRun } from "../state/open-run.ts";
import type { Session } from "../state/session.ts";
import { viewOf } from "../views/registry.ts";
import { offeredPolicies } from "./offered-policies.ts";
import { useStudy } from "./study.tsx";

export function Compare({ session, run }: { session: Session; run: OpenRun }): JSX.Element {
  const study = useStudy(run.recording, ({ comparison }) => (
    <ComparisonReport comparison={comparison!} onChoose={(label) => session.setBeside(label)} />
  ));
  const choices = useRovingTabindex<HTMLFieldSetElement>({ items: "input", isRow: true });

  function start(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const percent = form.get("percent");
    const toCompare = {
      policies: [
        ...form.getAll("compared").map(String),
        ...String(form.get("others"))
          .split(/[\s,]+/)
          .filter(Boolean),
      ],
      aim: percent ? { [String(form.get("aim"))]: Number(percent) / 100 } : {},
    };
    study.ask({ ...run.input, toCompare });
  }

  const tools = (
    <FileButton onFiles={([file]) => session.setBeside(file)}>Set a log beside this run…</FileButton>
  );
  return (
    <Card
      name="compare"
      title="Compare policies"
      about="Each runs the same jobs on the same cluster."
      tools={tools}
    >
      <form onSubmit={start}>
        <fieldset ref={choices} aria-label="Policies to compare">
          {offeredPolicies(run.recording, viewOf(run).comparison).map(({ spec, does, isChosen }) => (
            <label key={`${run.summary.id} ${spec}`} class="choice" title={`${spec} ${does}`}>
              <input type="checkbox" name="compared" tabIndex={-1} value={spec} defaultChecked={isChosen} />
              {spec}
            </label>
          ))}
        </fieldset>
        <label class="field">
          Others
          <input name="others" placeholder={viewOf(run).comparison.example} spellcheck={false} />
        </label>
        <span class="field" title="Tunes each policy that rejects, until it rejects this share">
          <label class="field">
            Tune each to reject
            <input type="number" name="percent" min={0.001} max={99} step="any" />
          </label>
          <select name="aim" aria-label="A percentage of">
            <option value="rejecting">% of weight</option>
            <option value="rejectingWork">% of work</option>
          </select>
        </span>
        <button type="submit" class="primary">
          Compare
        </button>
      </form>
      {!menuEntryOf(run.summary.policy) && (
        <p class="hint">The page cannot run the custom policy. flowshed compare can include it.</p>
      )}
      {study.outcome}
    </Card>
  );
}

/** The body of `compare --html`, in which a policy's row can be chosen. */
function ComparisonReport({
  comparison,
  onChoose,
}: {
  comparison: PolicyComparison;
  onChoose: (label: string) => void;
}): JSX.Element {
  const markup = useMemo(
    () =>
      comparisonBody(
        comparison,
        comparison.policies.map(({ label }) => `Set ${label} beside this run`),
      ).markup,
    [comparison],
  );
  const report = useRovingTabindex<HTMLDivElement>();
  useLayoutEffect(() => {
    const root = report.current!;
    root.onclick = ({ target }) => {
      const choice = (target as Element).closest<HTMLElement>("[data-choice]")?.dataset.choice;
      if (choice !== undefined) onChoose(comparison.policies[Number(choice)]!.label);
    };
    if (root.parentElement!.contains(document.activeElement)) {
      root.querySelector<HTMLElement>("tbody button")?.focus({ preventScroll: true });
      root.parentElement!.scrollIntoView();
    }
  }, [comparison]);
  useLayoutEffect(() => report.current!.querySelectorAll("table").forEach(makeSortable), [markup]);
  return (
    <div ref={report} class="report">
      <p class="hint">Choose a heading to sort, or a policy's row to set its run beside this one.</p>
      <Markup key={markup} markup={markup} />
    </div>
  );
}
