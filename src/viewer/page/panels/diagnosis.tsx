import type { JSX, TargetedSubmitEvent } from "preact";
import { Card, Markup } from "../parts.tsx";
import type { PanelProps } from "../views/view.ts";
import { useStudy } from "./study.tsx";

/** The settings above the run are changes to try, so the size of the cluster that made the record has fields of its own. */
export function Diagnosis({ run }: PanelProps): JSX.Element | null {
  const study = useStudy(run.input.source, ({ diagnosis }) => (
    <div class="report">
      <Markup key={diagnosis} markup={diagnosis!} />
    </div>
  ));
  if (!run.isFromLog && !run.recording.jobs.haveRecordedStarts) return null;

  function start(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const count = (name: string): number | undefined => (form.get(name) ? Number(form.get(name)) : undefined);
    const toDiagnose = { machines: count("recordedProcessors"), gpus: count("recordedGpus") };
    study.ask({ ...run.input, toDiagnose });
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
      {study.outcome}
    </Card>
  );
}
