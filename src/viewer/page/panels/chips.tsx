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
      aria-pressed={run.job.value === job}
      onClick={() => run.selectJob(job)}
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
}): JSX.Element {
  const { run, jobs, running } = props;
  return (
    <span class="chips">
      {jobs.slice(0, MOST_CHIPS).map(({ arrival: { job } }) => (
        <Chip key={job} run={run} job={job} isRunning={job === running} />
      ))}
      {jobs.length > MOST_CHIPS && <span class="hint">+{formatCount(jobs.length - MOST_CHIPS)}</span>}
    </span>
  );
}
