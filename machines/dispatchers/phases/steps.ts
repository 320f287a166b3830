import { assert } from "../../assert.ts";
import type { Cluster } from "../../cluster/cluster.ts";
import type { Comparison, PhaseEnding, RejectionReason } from "../../events.ts";
import type { InspectorView } from "../../inspection.ts";
import type { Job } from "../../job.ts";
import { byArrival, type Task } from "../../machine/task.ts";
import type { ActiveMachines } from "./active-machines.ts";
import { Phase, type StackEntry, weightOf } from "./phase.ts";
import { type Excess, queuedJobs } from "./queued-jobs.ts";
import type { Rules } from "./rules.ts";

/**
 * The chart's context. The exported functions below are its actions, and what they return is assigned to the
 * context.
 */
export interface ChartContext {
  readonly cluster: Cluster;
  readonly rules: Rules;
  readonly activeMachines: ActiveMachines;
  readonly level: number;
  readonly stack: readonly StackEntry[];
  /** This is undefined until the first job. */
  readonly phase: Phase | undefined;
  /** What the last attempt to lower the estimate found. */
  readonly excess: Excess;
  readonly inspectorView: typeof inspectorView;
}

export function inspectorView(this: ChartContext): InspectorView {
  const { clock, timescale } = this.cluster.world;
  const { phase } = this;
  return {
    context: {
      time: timescale.timeAt(clock.now),
      level: phase ? this.level : null,
      estimate: phase ? this.rules.estimate(this.level) : null,
      phase: phase
        ? { index: phase.index, arrived: phase.arrived, rejected: phase.rejected, quota: phase.quota }
        : null,
      stack: this.stack.map(({ phase, level, weight, tasks }) => ({
        phase,
        level,
        weight,
        jobs: tasks.length,
      })),
    },
  };
}

/** The chart is exported, and whoever starts it for themselves has no cluster to give it. */
export function requireCluster({ cluster }: Partial<ChartContext>): void {
  if (cluster) return;
  throw new TypeError(
    "phaseChart is for drawing: it moves only in a run. Watch it with simulate's inspect option.",
  );
}

export function phaseOf({ phase }: ChartContext): Phase {
  assert(phase, "The first job has opened a phase.");
  return phase;
}

type Change = Partial<ChartContext>;

export function openPhase(context: ChartContext, follows: "good" | "bad"): Change {
  const { rules, activeMachines, level, stack, phase: previous } = context;
  const before = follows === "bad" ? phaseOf(context).arrived : 0;
  const phase = new Phase(
    rules,
    previous ? previous.index + 1 : 0,
    level,
    before,
    activeMachines.liveTasks(),
    stack.at(-1),
  );
  context.cluster.world.journal.record({
    type: "phase.started",
    phase: phase.index,
    level: phase.level,
    estimate: phase.estimate,
    before: phase.before,
    carried: phase.carriedWeight,
    charged: phase.charged?.weight ?? 0,
    quota: phase.quota,
  });
  return { phase };
}

export function endPhase(context: ChartContext, ending: PhaseEnding, job: Job): Change {
  const { index, arrived, rejected } = phaseOf(context);
  const { value, limit, nextLevel } = endingFigures(context, ending, job);
  const { journal } = context.cluster.world;
  journal.record({ type: "phase.ended", phase: index, ending, value, limit, arrived, rejected, nextLevel });
  releaseTasks(phaseOf(context), context.stack);
  return { level: nextLevel };
}

/** V8 keeps each of XState's old contexts until its next full collection, and would keep their tasks with them. */
function releaseTasks(phase: Phase, stack: readonly StackEntry[]): void {
  const { charged } = phase;
  phase.carried = [];
  if (charged && charged !== stack.at(-1)) charged.tasks = [];
}

function endingFigures(
  context: ChartContext,
  ending: PhaseEnding,
  job: Job,
): Comparison & { nextLevel: number } {
  const { rules, level, excess } = context;
  const { arrived, rejected, before } = phaseOf(context);
  switch (ending) {
    case "early-big-job":
      return { value: arrived, limit: job.weight * rules.n, nextLevel: rules.fit(job) };
    case "too-many-rejections":
      return { value: rejected * rules.n, limit: rules.tolerance * (arrived + before), nextLevel: level + 1 };
    case "trim-too-costly":
      return { value: excess.weight * rules.n, limit: rules.tolerance * arrived, nextLevel: level };
    case "estimate-lowered":
      return { value: excess.weight * rules.n, limit: rules.tolerance * arrived, nextLevel: level - 1 };
  }
}

export function shelve(context: ChartContext): Change {
  const { cluster, activeMachines, stack } = context;
  const { index, level } = phaseOf(context);
  const tasks = activeMachines.liveTasks();
  const weight = weightOf(tasks);
  cluster.world.journal.record({ type: "stack.pushed", phase: index, level, weight });
  for (const task of tasks) if (task.live) cluster.send(task.machine, { type: "shelve" });
  return { stack: [...stack, { phase: index, level, tasks, weight }] };
}

export function rejectCarried(context: ChartContext): void {
  const stillLive = phaseOf(context).carried.filter((task) => task.live);
  rejectAtQuota(context, stillLive, "carried-over");
}

export function rejectCharged(context: ChartContext): Change {
  const { charged } = phaseOf(context);
  if (!charged) return {};
  const { phase, level, weight } = charged;
  context.cluster.world.journal.record({ type: "stack.popped", phase, level, weight });
  const unfinished = charged.tasks.filter((task) => (task.real ?? task).held);
  rejectAtQuota(context, unfinished, "shelved");
  return { stack: context.stack.slice(0, -1) };
}

function rejectAtQuota(context: ChartContext, tasks: Task[], reason: RejectionReason): void {
  const { cluster } = context;
  const { arrived, quota } = phaseOf(context);
  const rejection = { reason, value: arrived, limit: quota };
  // Newest first, so that a machine does not start on each job in turn only to lose it.
  for (const task of tasks.reverse()) cluster.send(task.machine, { type: "reject", task, rejection });
}

export function findExcess({ cluster, activeMachines, rules, level }: ChartContext): Change {
  return { excess: queuedJobs(activeMachines.loaded(), rules.loadLimit(level - 1), cluster.world.timescale) };
}

export function rejectExcess({ cluster, excess }: ChartContext): void {
  for (const { task, rejection } of excess.cuts)
    cluster.send(task.machine, { type: "reject", task, rejection });
}

/**
 * For each job that the plan has just rejected but that had really completed, its machine looks for another to
 * reject.
 */
export function rejectStandIns(context: ChartContext): void {
  const { cluster, rules, excess } = context;
  if (!rules.hasStandIns) return;
  const { carried, charged } = phaseOf(context);
  const atRisk = [...carried, ...(charged?.tasks ?? []), ...excess.cuts.map(({ task }) => task)];
  const completedButDropped = atRisk.filter(
    (task) => !task.live && !task.isFinished && task.real!.isFinished,
  );
  for (const task of completedButDropped.sort(byArrival))
    cluster.send(task.machine, { type: "find-stand-in", task });
}
