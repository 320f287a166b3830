import { useSignal } from "@preact/signals";
import type { JSX, TargetedSubmitEvent } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { flowPlot, tradeOffPlot } from "../../../render/html/comparison.ts";
import { table } from "../../../render/html/html.ts";
import { comparisonCells, describeBound } from "../../../render/text/comparison.ts";
import type { PolicyComparison } from "../../../studies/compare/compare.ts";
import { Card, Markup } from "../parts.tsx";
import { menuEntryOf, POLICIES } from "../policies.ts";
import { Loading, ProblemText } from "../shell/status.tsx";
import { Errand } from "../state/errand.ts";
import type { OpenRun } from "../state/open-run.ts";

const USUAL = ["a", "b", "least-work", "greedy", "shed-largest"];

export function Compare({ run }: { run: OpenRun }): JSX.Element {
  const errand = useMemo(() => new Errand(), []);
  const comparison = useSignal<PolicyComparison | undefined>(undefined);
  useEffect(
    () => () => {
      errand.stop();
      comparison.value = undefined;
    },
    [run],
  );

  function start(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const card = event.currentTarget.parentElement!;
    const form = new FormData(event.currentTarget);
    const percent = form.get("rejecting");
    const lineup = {
      policies: form.getAll("policy").map(String),
      rejecting: percent ? Number(percent) / 100 : undefined,
    };
    errand.start({ ...run.task, lineup }, (result) => {
      comparison.value = result.comparison;
      const isInView = card.getBoundingClientRect().top < innerHeight;
      if (isInView) requestAnimationFrame(() => card.scrollIntoView({ behavior: "smooth" }));
    });
  }

  const own = menuEntryOf(run.summary.policy);
  return (
    <Card name="compare" title="Compare policies" about="Each runs the same jobs on the same machines.">
      <form onSubmit={start}>
        {Object.entries(POLICIES).map(([spec, about]) => (
          <label key={spec} class="choice" title={`${spec} ${about}`}>
            <input
              type="checkbox"
              name="policy"
              value={spec}
              defaultChecked={spec === own || USUAL.includes(spec)}
            />
            {spec}
          </label>
        ))}
        <label
          class="field"
          title="Tunes each policy that rejects, until it rejects this share of the weight"
        >
          Tune to reject
          <input type="number" name="rejecting" min={0.001} max={99} step="any" />%
        </label>
        <button type="submit" class="primary">
          Compare
        </button>
      </form>
      {own === "custom" && (
        <p class="hint">The page cannot run the custom policy. flowshed compare can include it.</p>
      )}
      <Loading errand={errand} onCancel={() => errand.stop()} />
      {errand.problem.value ? (
        <ProblemText problem={errand.problem.value} />
      ) : (
        comparison.value && <Standings comparison={comparison.value} />
      )}
    </Card>
  );
}

function Standings({ comparison }: { comparison: PolicyComparison }): JSX.Element {
  const [head, ...rows] = comparisonCells(comparison);
  return (
    <>
      <Markup markup={table(head!, rows).markup} />
      <p class="hint">{[describeBound(comparison), ...comparison.notes].join(" ")}</p>
      <div class="pair">
        <div>
          <h3>
            Flow times <span class="hint">Further left is faster.</span>
          </h3>
          <Markup markup={flowPlot(comparison.policies, comparison.results[0]!.unit).markup} />
        </div>
        <div>
          <h3>
            Flow against rejected share{" "}
            <span class="hint">Lower is faster, and further left rejects less.</span>
          </h3>
          <Markup markup={tradeOffPlot(comparison).markup} />
        </div>
      </div>
    </>
  );
}
