import type { JSX } from "preact";
import { formatCount } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import type { OpenRun } from "../state/open-run.ts";

const MOST_CHIPS = 12;

/** A job's id. Clicking it shows the job's life. */
export function Chip({
  run,
  job,
  isRunning,
}: {
  run: OpenRun;
  job: number;
  isRunning?: boolean;
}): JSX.Element {
  const id = printable(run.recording.jobs.id[job]!);
  return (
    <button
      type="button"
      class={isRunning ? "chip running" : "chip"}
      title={`Job ${id}`}
      tabIndex={-1}
      aria-pressed={run.job.value === job}
      onClick={() => run.openJob(job)}
    >
      {id}
    </button>
  );
}

/** The first few of some jobs, and how many more there are. */
export function Chips(props: {
  run: OpenRun;
  jobs: readonly { arrival: { job: number } }[];
  running?: number;
  label?: string;
}): JSX.Element {
  const { run, jobs, running, label } = props;
  return (
    <span class="chips">
      {label && <span class="hint">{jobs.length > 0 ? label : `${label}: none`}</span>}
      {jobs.slice(0, MOST_CHIPS).map(({ arrival: { job } }) => (
        <Chip key={job} run={run} job={job} isRunning={job === running} />
      ))}
      {jobs.length > MOST_CHIPS && <span class="hint">+{formatCount(jobs.length - MOST_CHIPS)}</span>}
    </span>
  );
}
