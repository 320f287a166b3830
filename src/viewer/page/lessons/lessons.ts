import type { Choices } from "../../worker/protocol.ts";
import type { Colouring, ViewState } from "../state/view-state.ts";
import { BACKFILL_TOUR, DOZEN_TOUR, RETRY_STORM_TOUR, STORM_CURE, type TourStep } from "./tours.ts";

/**
 * How the page shows a shipped scenario, so that its point can be seen. Its description comes from the
 * scenario's opening comment.
 */
export interface Lesson {
  /** Where to look, in words that hold under any policy. */
  readonly look?: string;
  readonly viewState?: ViewState;
  readonly colouring?: Colouring;
  /** Policies worth setting beside it. */
  readonly beside?: readonly string[];
  readonly change?: { readonly label: string; readonly choices: Choices };
  readonly tour?: readonly TourStep[];
}

export const LESSONS: Readonly<Record<string, Lesson>> = {
  dozen: { tour: DOZEN_TOUR, beside: ["b"] },
  backfill: { tour: BACKFILL_TOUR, beside: ["fcfs", "conservative"] },
  adversary: {
    look: "The view starts on the first tenth of the run. See whether the backlog drains.",
    viewState: { t: "0", from: "0", to: "2000" },
    colouring: "wait",
    beside: ["b:standIns=true", "a", "b", "greedy"],
  },
  campus: { colouring: "wait", beside: ["easy", "fcfs"] },
  "every-ending": {
    look: "The cursor starts at the end, where each arrow of the chart has its full count.",
    viewState: { t: "1e9" },
    colouring: "outcome",
  },
  "gpu-lab": {
    look: "“Why jobs waited”, near the foot of the page, finds those causes in the record alone.",
    colouring: "wait",
    change: {
      label: "Simulate it with the GPUs and the limit",
      choices: { policy: "easy", gpus: "8", limit: "user:jobs=4" },
    },
  },
  "heavy-tails": {
    look: "They are “Jobs rejected” and “Work lost”, and the timeline's last graph follows both.",
    beside: ["greedy"],
  },
  "hot-machines": {
    look: "Colour is how long each job waited.",
    colouring: "wait",
    change: { label: "Let jobs run anywhere", choices: { set: "workload.generate.machines=all" } },
  },
  imperfect: { look: "Hatching marks a machine that is down.", beside: ["round-robin"] },
  lure: {
    look: "The view starts on the first few jobs, with the first one outlined.",
    viewState: { t: "150", job: "1", from: "0", to: "300" },
    colouring: "wait",
    beside: ["b", "greedy"],
  },
  overload: {
    look: "The backlog and the oldest job's age tell the story.",
    colouring: "wait",
    beside: ["least-work:cap=5"],
  },
  priorities: { look: "Sort the table of jobs by weight to see who waits." },
  "retry-storm": { tour: RETRY_STORM_TOUR, beside: [STORM_CURE] },
  starvation: {
    look: "The line above the machine is job 1's stay. One job in 501 is too few to move the 99% figure.",
    viewState: { t: "6500", job: "1", from: "0", to: "12000" },
    colouring: "outcome",
    beside: ["b"],
  },
  steady: { look: "“Rejected so far” stays far below the dashes of ε.", beside: ["least-work"] },
  storm: { look: "Crosses in the top row are jobs rejected on arrival.", beside: ["greedy"] },
};
