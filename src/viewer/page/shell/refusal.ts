import { useSignal } from "@preact/signals";
import type { Choices, Problem } from "../../worker/protocol.ts";
import type { Session } from "../state/session.ts";

/** Changes that could not be run, as they were typed. */
export interface Refusal {
  readonly changes: Choices;
  readonly problem: Problem;
}

interface Chooser {
  readonly refusal: Refusal | undefined;
  choose(changes: Choices, onDone?: () => void): void;
  dismiss(): void;
}

/** Lets a form make choices, and keeps their refusal until the form tries again or another run is shown. */
export function useChooser(session: Session): Chooser {
  const run = session.run.value;
  const last = useSignal<{ refusal: Refusal; run: typeof run } | undefined>(undefined);
  function dismiss(): void {
    last.value = undefined;
  }
  function choose(changes: Choices, onDone?: () => void): void {
    dismiss();
    session.choose(changes, {
      onDone,
      onRefused(problem) {
        last.value = { refusal: { changes, problem }, run };
      },
    });
  }
  return { refusal: last.value?.run === run ? last.value?.refusal : undefined, choose, dismiss };
}

/** The attributes that mark a control as wrong, and tie it to the text with this id. */
export const invalid = (id: string): { "aria-invalid": true; "aria-describedby": string } => ({
  "aria-invalid": true,
  "aria-describedby": id,
});
