import type { JSX } from "preact";
import { printable } from "../../../base/printable.ts";
import type { Problem } from "../../worker/protocol.ts";
import { Bar } from "../parts.tsx";
import type { AsyncOperation } from "../state/async-operation.ts";

export function Loading({
  operation,
  onCancel,
}: {
  operation: AsyncOperation;
  onCancel: () => void;
}): JSX.Element | null {
  const progress = operation.progress.value;
  if (!progress) return null;
  return (
    <div class="loading" role="status">
      <span>{progress.doing}…</span>
      <Bar share={progress.share} />
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}

export function ProblemText(props: { problem: Problem; id?: string }): JSX.Element {
  const { problem, remedy, place = {} } = props.problem;
  const where = [place.file, place.line !== undefined && `line ${place.line}`].filter(Boolean).join(", ");
  return (
    <div id={props.id} class="problem" role="alert">
      {where && <code>{printable(where)}</code>}
      <b>{problem}</b>
      <p>{remedy}</p>
    </div>
  );
}
