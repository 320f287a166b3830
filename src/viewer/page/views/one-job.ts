import { usualModelOf } from "../../../../machines/models.ts";
import { backlog } from "../../model/metrics.ts";
import { jobColumns } from "../panels/job-columns.ts";
import { Machine } from "../panels/machine.tsx";
import { LANES } from "../timeline/gantt-lanes.ts";
import { BACKLOG, OLDEST } from "../timeline/graphs.ts";
import type { RunView } from "./view.ts";

export const ONE_JOB_VIEW: RunView = {
  gantt: LANES,
  graphs: [BACKLOG, OLDEST],
  sidePanels: [],
  lowerPanels: [Machine],
  columns: jobColumns("Machine"),
  congestion: backlog,
  comparison: {
    suits: (name) => usualModelOf(name) === "one-job",
    usual: ["a", "b", "b:standIns=true", "least-work", "greedy", "shed-largest"],
    shedderBase: "greedy",
    example: "least-work:cap=5",
  },
  describeSize: (run, job) => `size ${run.duration(run.recording.jobs.size[job]!)}`,
  eventsOn: (_, machine) => ({ machine }),
};
