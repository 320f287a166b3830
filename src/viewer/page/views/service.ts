import { runsOnServers, SERVICE_POLICIES } from "../../../../machines/policies.ts";
import { placesOf } from "../../../../machines/setup.ts";
import { waitingForSlots } from "../../../analysis/state/queues.ts";
import { formatCount, formatShare } from "../../../base/format.ts";
import { jobsAwaitingSlots, slotsInUse } from "../../model/metrics.ts";
import { jobColumns } from "../panels/job-columns.ts";
import { Server } from "../panels/server.tsx";
import { ORDER_DOES } from "../policies.ts";
import { type Graph, IN_USE, OLDEST, WAITING } from "../timeline/graphs.ts";
import { ONE_JOB_VIEW } from "./one-job.ts";
import type { RunView } from "./view.ts";

const QUEUE: Graph = {
  ...WAITING,
  lines: [{ metric: jobsAwaitingSlots, colourName: "backlog" }],
  reading: ({ player }) => `${formatCount(waitingForSlots(player.moment.value.state), "job")} waiting`,
};

const SLOTS_IN_USE: Graph = {
  ...IN_USE,
  lines: [{ metric: slotsInUse, colourName: "good" }],
  reading({ player, recording: { setup } }) {
    const [used, slots] = [player.moment.value.state.slotsInUse, placesOf(setup)];
    return `${formatShare(used / slots)}, ${formatCount(used)} of ${formatCount(slots, "slot")}`;
  },
  mark: ({ recording }) => ({ value: placesOf(recording.setup), key: "every slot" }),
};

export const SERVICE_VIEW: RunView = {
  ...ONE_JOB_VIEW,
  graphs: [QUEUE, SLOTS_IN_USE, OLDEST],
  lowerPanels: [Server],
  columns: jobColumns("Server"),
  congestion: jobsAwaitingSlots,
  comparison: {
    suits: runsOnServers,
    orders: ORDER_DOES,
    usual: SERVICE_POLICIES,
    example: "round-robin:cap=20",
  },
};
