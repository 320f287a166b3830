import { assign, setup } from "xstate";
import type { ChartCause, ChartState, PhaseEnding } from "../../events.ts";
import type { Job } from "../../job.ts";
import * as steps from "./steps.ts";

/** A job is put to the chart before it is counted and again after, since a phase can end at either point. */
export type ChartEvent =
  { readonly type: "job.arrived" | "job.counted"; readonly job: Job } | { readonly type: "machines.dry" };

/** An edge of the chart. Every transition carries one as its `meta`, and logs it when taken. */
export interface Move {
  readonly from: ChartState;
  readonly to: ChartState;
  readonly cause: ChartCause;
}

const jobOf = (event: ChartEvent): Job => (event as Extract<ChartEvent, { job: Job }>).job;

const algorithm = setup({
  types: {} as {
    context: steps.ChartContext;
    events: ChartEvent;
    input: Pick<steps.ChartContext, "cluster" | "rules" | "activeMachines">;
  },
  guards: {
    earlyBigJob: ({ context, event }) => context.phase!.isEarlyBigJob(jobOf(event)),
    tooManyRejections: ({ context }) => context.phase!.hasTooManyRejections,
    quotaReached: ({ context }) => context.phase!.hasReachedQuota,
    excessAffordable: ({ context }) => context.phase!.canAfford(context.excess.weight),
  },
  actions: {
    requireCluster: ({ context }) => steps.requireCluster(context),
    logMove: ({ context }, move: Move) =>
      context.cluster.world.journal.record({ type: "chart.moved", ...move }),
    fitLevel: assign(({ context, event }) => ({ level: context.rules.fit(jobOf(event)) })),
    openPhase: assign(({ context }, follows: "good" | "bad") => steps.openPhase(context, follows)),
    endPhase: assign(({ context, event }, ending: PhaseEnding) =>
      steps.endPhase(context, ending, jobOf(event)),
    ),
    shelve: assign(({ context }) => steps.shelve(context)),
    rejectCarried: ({ context }) => steps.rejectCarried(context),
    rejectCharged: assign(({ context }) => steps.rejectCharged(context)),
    findExcess: assign(({ context }) => steps.findExcess(context)),
    rejectExcess: ({ context }) => steps.rejectExcess(context),
    rejectStandIns: ({ context }) => steps.rejectStandIns(context),
  },
});

type Action =
  | "fitLevel"
  | "rejectExcess"
  | "rejectStandIns"
  | { readonly type: "endPhase"; readonly params: PhaseEnding };

interface Transition {
  readonly target: ChartState;
  readonly meta: Move;
  readonly actions: readonly (Action | { readonly type: "logMove"; readonly params: Move })[];
}

function move(from: ChartState, to: ChartState, cause: ChartCause, ...actions: Action[]): Transition {
  const meta = { from, to, cause };
  return { target: to, meta, actions: [{ type: "logMove", params: meta }, ...actions] };
}

function end(from: ChartState, to: ChartState, ending: PhaseEnding, ...actions: Action[]): Transition {
  return move(from, to, ending, ...actions, { type: "endPhase", params: ending });
}

/** A phase can end in the same ways, whatever it follows. */
const inPhase = (state: ChartState, follows: "good" | "bad", description: string) =>
  ({
    description,
    entry: { type: "openPhase", params: follows },
    on: {
      "job.arrived": { guard: "earlyBigJob", ...end(state, "endedGood", "early-big-job") },
      "job.counted": [
        { guard: "tooManyRejections", ...end(state, "endedGood", "too-many-rejections") },
        { guard: "quotaReached", ...move(state, "lowering", "quota-reached") },
      ],
      "machines.dry": move(state, "drained", "ran-dry"),
    },
  }) as const;

/**
 * Algorithm A, as an XState machine. It owns the level and the stack, and only these transitions change them.
 * It is exported for drawing: its guards read the machines' queues, so it moves only in a run. To watch it there,
 * pass `inspect` to `simulate`.
 *
 * @example
 * ```js
 * import { phaseChart } from "flowshed";
 *
 * console.log(Object.keys(phaseChart.states).length); // 7
 * ```
 */
export const phaseChart = algorithm.createMachine({
  id: "dispatcher",
  context: ({ input }) => ({
    ...input,
    level: 0,
    stack: [],
    phase: undefined,
    excess: { cuts: [], weight: 0 },
    inspectorView: steps.inspectorView,
  }),
  initial: "waiting",
  states: {
    waiting: {
      description: "Waiting for the first job",
      exit: "requireCluster",
      on: {
        "job.arrived": move("waiting", "afterGood", "first-job", "fitLevel"),
        "machines.dry": move("waiting", "drained", "ran-dry"),
      },
    },
    afterGood: inPhase("afterGood", "good", "In a phase, after a good one"),
    afterBad: inPhase("afterBad", "bad", "In a phase, after a bad one"),
    lowering: {
      description: "Trying to lower the estimate",
      entry: ["rejectCarried", "rejectCharged", "findExcess"],
      always: [
        {
          guard: "excessAffordable",
          ...end("lowering", "endedBad", "estimate-lowered", "rejectExcess", "rejectStandIns"),
        },
        end("lowering", "endedGood", "trim-too-costly", "rejectStandIns"),
      ],
    },
    endedGood: {
      description: "Good phase ended",
      entry: "shelve",
      always: move("endedGood", "afterGood", "next-phase"),
    },
    endedBad: {
      description: "Bad phase ended",
      always: move("endedBad", "afterBad", "next-phase"),
    },
    drained: { description: "Drained", type: "final" },
  },
});
