import type { ViewState } from "../state/view-state.ts";

export interface TourStep {
  readonly title: string;
  /** What just happened, and why. */
  readonly text: string;
  readonly viewState: ViewState;
  /** The name of the card to highlight. */
  readonly panel: string;
  /** The name of the timeline's graph that the step is about, if it is not about the Gantt chart. */
  readonly track?: string;
  /** A policy that the step offers to set beside the run. */
  readonly beside?: string;
}

export const DOZEN_TOUR: readonly TourStep[] = [
  {
    title: "Twelve jobs, two machines",
    text: "Each bar is a job running on a machine, and the blue line is the cursor: every panel shows the cluster as it was there. Policy a may reject a few jobs to keep the rest fast. The two crosses are the ones that it will reject. Let us see why.",
    viewState: { seq: "1" },
    panel: "timeline",
  },
  {
    title: "The first job sets the estimate",
    text: "The policy keeps an estimate T of how long jobs should take, and calls a job big from T/16 up. j1 has size 8, so T starts at 256: the lowest power of 16 at which j1 is not big. A stretch with one value of T is a phase.",
    viewState: { seq: "5" },
    panel: "phase",
  },
  {
    title: "T falls when it can",
    text: "A lower T means shorter queues, so the policy tries one as soon as a quota of jobs has arrived. The first quota is 0, and no job would be lost, so T falls to 16 at once. The lit arrows are the path just taken. A phase that ends with T falling is called bad, since its T proved too high.",
    viewState: { seq: "10" },
    panel: "phase-chart",
  },
  {
    title: "A big job puts it back",
    text: "At T = 16, j2 is big. It came early in the phase, so the policy blames T rather than the job: the phase ends good, and T is 256 again. A good phase clears the queues by shelving their jobs on the stack. That is where j1 is now.",
    viewState: { seq: "17" },
    panel: "stack",
  },
  {
    title: "A shelved job gives way",
    text: "j3 has joined machine 0. A shelved job runs only while its machine's queues are empty, so j1 is put aside with 6 of its 8 still to do. From here on, machine 0 always has a newer job to run.",
    viewState: { seq: "23", machine: "0" },
    panel: "machine",
  },
  {
    title: "A late big job is rejected",
    text: "j8, of size 20, is big even at T = 256. Six jobs have fitted this phase already, and j8 weighs only 0.5, so this time the job is to blame. It is rejected on arrival: the cross in the top row.",
    viewState: { seq: "41", job: "j8" },
    panel: "job",
  },
  {
    title: "The shelf is cleared",
    text: "j10 brought the weight that has arrived in this phase to 8.5, past its quota of 8. The policy tries a lower T, and first rejects what is still unfinished on the shelf: j1. The quota is the point: it let in 8 jobs for each one that this could cost, as the dial ε = 1/8 asks.",
    viewState: { seq: "50", job: "j1" },
    panel: "timeline",
  },
  {
    title: "What it cost",
    text: "Ten jobs completed, none taking more than 10. Two were rejected, and as they were the largest, that is 44% of the work. Now open any job, step with ← and →, or set policy b beside this run: it never leaves a shelved job to starve.",
    viewState: { seq: "80" },
    panel: "losses",
  },
];

export const BACKFILL_TOUR: readonly TourStep[] = [
  {
    title: "Jobs are rectangles",
    text: "On a batch cluster a job holds several processors, without a break. Its height is its processors and its width is its time. j1 has just taken 5 of the 8.",
    viewState: { seq: "3" },
    panel: "timeline",
  },
  {
    title: "The head gets a promise",
    text: "j2 needs 6 processors, and 3 are free. The scheduler knows only the times that users requested, and j1 requested 10. So j2, at the head of the queue, is promised time 10: the dashed box.",
    viewState: { seq: "6" },
    panel: "processors",
  },
  {
    title: "A short job overtakes",
    text: "j3 came later than j2, and starts at once. It requested 5, so it will be gone by time 7 and cannot delay j2. This is backfilling.",
    viewState: { seq: "9" },
    panel: "processors",
  },
  {
    title: "So does a narrow one",
    text: "j4 will still be running at time 10. But j2 needs only 6 of the 8 processors, and j4 fits in the 2 that are spare.",
    viewState: { seq: "12" },
    panel: "processors",
  },
  {
    title: "A job fits, and must wait",
    text: "A processor is free, and j5 needs just one. But it requested 9, which runs past time 10, and nothing is spare any more. It really needs only 3: its own request holds it back.",
    viewState: { seq: "16", job: "j5" },
    panel: "job",
  },
  {
    title: "The promise is kept",
    text: "j1 has ended, and j2 starts at time 10, no later for the three jobs that overtook it. j5 is now the head, with a promise of its own. Set fcfs beside this run to see what backfilling bought.",
    viewState: { seq: "23" },
    panel: "queue",
  },
];

export const STORM_CURE = "round-robin:maxWait=500ms";

export const RETRY_STORM_TOUR: readonly TourStep[] = [
  {
    title: "A healthy service",
    text: "Sixteen workers can answer 80 requests a second, and about 52 arrive. Goodput counts the answers that come while their client is still waiting. So far that is all of them.",
    viewState: { seq: "2021", from: "0", to: "70" },
    panel: "timeline",
    track: "Goodput",
  },
  {
    title: "The spike",
    text: "From 15 s to 23 s, about 140 requests arrive each second. The queues grow until a wait passes the clients' timeout of 2 s. The clients then try again, so the attempts climb far above the new requests.",
    viewState: { seq: "8794", from: "0", to: "70" },
    panel: "timeline",
    track: "Attempts",
  },
  {
    title: "One request, three jobs",
    text: "Request 1500 timed out three times. The servers cannot tell that a client has left, so they ran all three attempts, each too late. Amber is such work.",
    viewState: { seq: "12379", job: "1500", from: "0", to: "70" },
    panel: "job",
  },
  {
    title: "The collapse outlasts the spike",
    text: "At 40 s the spike is long over, and every worker is busy, yet the goodput is 0. Each request times out and comes three times: about 160 attempts a second, for workers that can do 80. The queues can only grow.",
    viewState: { seq: "21762", from: "0", to: "70" },
    panel: "timeline",
    track: "Goodput",
  },
  {
    title: "One setting cures it",
    text: "Only 29% of the requests succeeded. With maxWait=500ms, a server turns away whatever has queued for that long, and so works only for clients that are still there. Then 90% succeed, and the service recovers within 3 s of the spike's end.",
    viewState: { seq: "34715", from: "0", to: "70" },
    panel: "summary",
    beside: STORM_CURE,
  },
];
