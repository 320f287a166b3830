import { useSignal } from "@preact/signals";
import type { JSX, TargetedSubmitEvent } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { Card, Markup } from "../parts.tsx";
import { Loading, ProblemText } from "../shell/status.tsx";
import { AsyncOperation } from "../state/async-operation.ts";
import type { PanelProps } from "../views/view.ts";

/** The settings above the run are changes to try, so the size of the cluster that made the record has fields of its own. */
export function Diagnosis({ run }: PanelProps): JSX.Element | null {
  const operation = useMemo(() => new AsyncOperation(), []);
  const report = useSignal<string | undefined>(undefined);
  useEffect(
    () => () => {
      operation.stop();
      report.value = undefined;
    },
    [run.input.source],
  );
  if (!run.isFromLog && !run.recording.jobs.haveRecordedStarts) return null;

  function start(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const count = (name: string): number | undefined => (form.get(name) ? Number(form.get(name)) : undefined);
    const toDiagnose = { machines: count("recordedProcessors"), gpus: count("recordedGpus") };
    operation.start(
      ({ runInWorker }) => runInWorker({ ...run.input, toDiagnose }),
      (result) => {
        report.value = result.diagnosis;
      },
    );
  }

  return (
    <Card name="diagnosis" title="Why jobs waited" about="In the input's own record, whatever is set above.">
      <form onSubmit={start}>
        <label class="field">
          Its processors
          <input type="number" name="recordedProcessors" min={1} placeholder="as it shows" />
        </label>
        <label class="field">
          Its GPUs
          <input type="number" name="recordedGpus" min={0} placeholder="as it shows" />
        </label>
        <button type="submit" class="primary">
          Diagnose
        </button>
      </form>
      <Loading operation={operation} onCancel={() => operation.stop()} />
      {operation.problem.value ? (
        <ProblemText problem={operation.problem.value} />
      ) : (
        report.value && (
          <div class="report">
            <Markup key={report.value} markup={report.value} />
          </div>
        )
      )}
    </Card>
  );
}
