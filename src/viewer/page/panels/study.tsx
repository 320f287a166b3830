import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { WorkerRequest, WorkerResult } from "../../worker/protocol.ts";
import { Loading, ProblemText } from "../shell/status.tsx";
import { AsyncOperation } from "../state/async-operation.ts";

interface Study {
  ask(request: WorkerRequest): void;
  /** Its progress, and then its error or its answer. */
  readonly outcome: JSX.Element;
}

/** A question that a panel puts to the worker. A change of `subject` stops it and clears its answer. */
export function useStudy(subject: unknown, draw: (answer: WorkerResult) => JSX.Element): Study {
  const operation = useMemo(() => new AsyncOperation(), []);
  const answer = useSignal<WorkerResult | undefined>(undefined);
  useEffect(
    () => () => {
      operation.stop();
      answer.value = undefined;
    },
    [subject],
  );
  const problem = operation.problem.value;
  return {
    ask: (request) =>
      operation.start(
        ({ runInWorker }) => runInWorker(request),
        (result) => {
          answer.value = result;
        },
      ),
    outcome: (
      <>
        <Loading operation={operation} onCancel={() => operation.stop()} />
        {problem ? <ProblemText problem={problem} /> : answer.value && draw(answer.value)}
      </>
    ),
  };
}
