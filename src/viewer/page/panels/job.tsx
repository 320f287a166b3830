import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { JobCompleted, JobRejected } from "../../../../machines/events.ts";
import { REASON_IN_WORDS } from "../../../analysis/vocabulary.ts";
import { printable } from "../../../base/printable.ts";
import { accountFrom } from "../../../replay/explain/explain.ts";
import { Card, IconButton } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";

export function outcomeInWords(run: OpenRun, job: number): string {
  const { jobs, tape } = run.recording;
  if (jobs.outcome[job] === "unfinished") return "Unfinished when the log breaks off.";
  const end = tape.at(jobs.endSeq[job]!) as JobCompleted | JobRejected;
  return end.type === "job.rejected"
    ? `Rejected: ${REASON_IN_WORDS[end.reason]}.`
    : `Completed, with a flow time of ${run.duration(end.flow)}.`;
}

/** A job's life, in the words of `flowshed explain`. */
export function Job({ run, job }: { run: OpenRun; job: number }): JSX.Element {
  const { jobs, tape, history } = run.recording;
  const arrivalSeq = jobs.arrivalSeq[job]!;
  const account = useMemo(
    () => accountFrom(history.stateAt(arrivalSeq - 1), job, tape.from(arrivalSeq))!,
    [run, job],
  );

  function zoomToLife(): void {
    const { from, to } = run.recording.lifeOf(job);
    const margin = (to - from || account.arrival.size) / 4;
    run.player.goTo(arrivalSeq);
    run.times.show(from - margin, to - from + 2 * margin);
  }

  const tools = (
    <>
      <button type="button" onClick={zoomToLife}>
        Zoom to it
      </button>
      <IconButton icon="close" label="Close the job (Esc)" onClick={() => run.selectJob(undefined)} />
    </>
  );
  const { seq: now } = run.player.cursor.value;
  return (
    <Card name="job" title={`Job ${printable(account.arrival.id)}`} tools={tools}>
      <p class={`outcome ${jobs.outcome[job]}`}>{outcomeInWords(run, job)}</p>
      <ol key={job} class="scroll steps">
        {account.steps.map(({ seq, time, kind, text }) => (
          <li key={`${seq} ${kind}`} class={seq > now ? "future" : ""}>
            <button type="button" class="step" onClick={() => run.player.goTo(seq)}>
              <time>t = {run.ruler.timeAt(time)}</time>
              <span>{text}</span>
            </button>
          </li>
        ))}
      </ol>
    </Card>
  );
}
