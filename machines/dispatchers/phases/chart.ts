import { assign, setup } from "xstate";
import { assert } from "../../assert.ts";
import type { ChartCause, ChartState, PhaseEnding } from "../../events.ts";
import type { Job } from "../../job.ts";
import * as steps from "./steps.ts";

/** A job is sent to the chart before it is counted and again after, since a phase can end at either point. */
export type ChartEvent =
  { readonly type: "job.arrived" | "job.counted"; readonly job: Job } | { readonly type: "machines.dry" };

/** An edge of the chart. Every transition carries one as its `meta`, and logs it when taken. */
export interface Move {
  readonly from: ChartState;
  readonly to: ChartState;
  readonly cause: ChartCause;
}

function jobOf(event: ChartEvent): Job {
  assert(event.type !== "machines.dry", "Only a job opens or ends a phase.");
  return event.job;
}

export type Guard = (context: steps.ChartContext, job: Job) => boolean;

/** A guard may change nothing, since `TransitionFilter` calls it before the chart does. */
export const GUARDS = {
  earlyBigJob: (context, job) => steps.phaseOf(context).isEarlyBigJob(job),
  tooManyRejections: (context) => steps.phaseOf(context).hasTooManyRejections,
  quotaReached: (context) => steps.phaseOf(context).hasReachedQuota,
  excessAffordable: (context) => steps.phaseOf(context).canAfford(context.excess.weight),
} satisfies Record<string, Guard>;

type ChartGuard = (args: { readonly context: steps.ChartContext; readonly event: ChartEvent }) => boolean;

/** XState passes a guard an event. `GUARDS` take the job, so that the filter need not make an event for each one. */
const guards = Object.fromEntries(
  Object.entries<Guard>(GUARDS).map(([name, guard]): [string, ChartGuard] => [
    name,
    ({ context, event }) => guard(context, jobOf(event)),
  ]),
) as Record<keyof typeof GUARDS, ChartGuard>;

const algorithm = setup({
  types: {} as {
    context: steps.ChartContext;
    events: ChartEvent;
    input: Pick<steps.ChartContext, "cluster" | "rules" | "activeMachines">;
  },
  guards,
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
  readonly meta: Pick<Move, "cause">;
  readonly actions: readonly Action[];
}

interface State {
  readonly description: string;
  readonly on?: Readonly<Record<string, readonly Transition[]>>;
  readonly always?: readonly Transition[];
}

function move(target: ChartState, cause: ChartCause, ...actions: Action[]): Transition {
  return { target, meta: { cause }, actions };
}

function end(target: ChartState, ending: PhaseEnding, ...actions: Action[]): Transition {
  return move(target, ending, ...actions, { type: "endPhase", params: ending });
}

/** Makes each transition log its move before its other actions. XState does not tell an action which transition ran it. */
function withLoggedMoves<const States extends Record<ChartState, State>>(states: States): States {
  const logged = Object.entries<State>(states).map(([from, { on = {}, always, ...state }]) => {
    const log = (transition: Transition): object => {
      const meta = { from, to: transition.target, ...transition.meta };
      return { ...transition, meta, actions: [{ type: "logMove", params: meta }, ...transition.actions] };
    };
    const events = Object.entries(on).map(([type, transitions]) => [type, transitions.map(log)]);
    return [from, { ...state, on: Object.fromEntries(events), always: always?.map(log) }];
  });
  return Object.fromEntries(logged);
}

/** A phase can end in the same ways, whatever it follows. */
const inPhase = (follows: "good" | "bad") =>
  ({
    description: `In a phase, after a ${follows} one`,
    entry: { type: "openPhase", params: follows },
    on: {
      "job.arrived": [{ guard: "earlyBigJob", ...end("endedGood", "early-big-job") }],
      "job.counted": [
        { guard: "tooManyRejections", ...end("endedGood", "too-many-rejections") },
        { guard: "quotaReached", ...move("lowering", "quota-reached") },
      ],
      "machines.dry": [move("drained", "ran-dry")],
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
  states: withLoggedMoves({
    waiting: {
      description: "Waiting for the first job",
      exit: "requireCluster",
      on: {
        "job.arrived": [move("afterGood", "first-job", "fitLevel")],
        "machines.dry": [move("drained", "ran-dry")],
      },
    },
    afterGood: inPhase("good"),
    afterBad: inPhase("bad"),
    lowering: {
      description: "Trying to lower the estimate",
      entry: ["rejectCarried", "rejectCharged", "findExcess"],
      always: [
        {
          guard: "excessAffordable",
          ...end("endedBad", "estimate-lowered", "rejectExcess", "rejectStandIns"),
        },
        end("endedGood", "trim-too-costly", "rejectStandIns"),
      ],
    },
    endedGood: {
      description: "Good phase ended",
      entry: "shelve",
      always: [move("afterGood", "next-phase")],
    },
    endedBad: { description: "Bad phase ended", always: [move("afterBad", "next-phase")] },
    drained: { description: "Drained", type: "final" },
  }),
});
