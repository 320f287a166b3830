import { usualModelOf } from "../../../../machines/models.ts";
import { formatCount } from "../../../base/format.ts";
import { idInWords } from "../../../base/ruler.ts";
import { countUpTo } from "../../../base/search.ts";
import { jobTest } from "../../model/job-query.ts";
import { waitingJobs } from "../../model/metrics.ts";
import { Diagnosis } from "../panels/diagnosis.tsx";
import { jobColumns, PROCESSORS_COLUMN } from "../panels/job-columns.ts";
import { Processors } from "../panels/processors.tsx";
import { Queue } from "../panels/queue.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { chosenPartition } from "../state/partition.ts";
import type { ViewState } from "../state/view-state.ts";
import { BLOCKS } from "../timeline/gantt-blocks.ts";
import { IN_USE, WAITING } from "../timeline/graphs.ts";
import type { RunView } from "./view.ts";

/** About this many jobs can be told apart in the Gantt chart. */
const JOBS_IN_VIEW = 400;

export const BATCH_VIEW: RunView = {
  gantt: BLOCKS,
  graphs: [WAITING, IN_USE],
  sidePanels: [Processors, Queue],
  lowerPanels: [],
  studyPanels: [Diagnosis],
  columns: jobColumns("Ran on", PROCESSORS_COLUMN),
  congestion: waitingJobs,
  comparison: {
    suits: (name) => usualModelOf(name) === "batch",
    usual: ["recorded", "fcfs", "easy", "conservative"],
    shedderBase: "easy",
    example: "easy:cap=50",
  },
  describeSize(run, job) {
    const { size, processors } = run.recording.jobs;
    return `size ${run.duration(size[job]!)}, on ${formatCount(processors[job]!, "processor")}`;
  },
  // An event names at most one of a job's processors, so the filter goes by the jobs that held this one.
  eventsOn: (recording, machine, jobs = [...recording.jobs.id.keys()]) => ({
    jobs: new Set(jobs.filter(jobTest(recording, { machine }))),
  }),
  marker(run) {
    const { shadow } = chosenPartition(run);
    return shadow && { tick: shadow.start, label: `promised to ${idInWords(shadow.head.arrival.id)}` };
  },
  initialViewState: aroundLongestQueue,
};

function aroundLongestQueue({
  recording: { jobs, congestion },
  times,
  ruler,
}: OpenRun): ViewState | undefined {
  if (jobs.count < 4 * JOBS_IN_VIEW) return undefined;
  const peak = congestion.peakTick;
  const middle = countUpTo(jobs.release, peak);
  const around = (offset: number): number =>
    jobs.release[Math.min(Math.max(middle + offset, 0), jobs.count - 1)]!;
  // A burst of arrivals can take no time at all, so the view has a least width.
  const reach = Math.max(
    around(JOBS_IN_VIEW / 2) - peak,
    peak - around(-JOBS_IN_VIEW / 2),
    (times.whole.to - times.whole.from) / 200,
  );
  return { from: String(ruler.timeAt(peak - reach)), to: String(ruler.timeAt(peak + reach)) };
}
