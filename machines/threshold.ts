import { type AnyActorRef, type AnyStateMachine, createActor, setup } from "xstate";
import type { ChartSwitched, Comparison } from "./events.ts";
import {
  THRESHOLD_CHARTS,
  type ThresholdChart,
  type ThresholdChartName,
  type ThresholdStateName,
} from "./threshold-charts.ts";
import type { World } from "./world.ts";

type Move = Pick<ChartSwitched, "from" | "to">;

interface Context {
  readonly log: (move: Move, comparison: Comparison) => void;
}

function createChart(id: ThresholdChartName): AnyStateMachine {
  const { event, states, isTripped }: ThresholdChart = THRESHOLD_CHARTS[id];
  const nodes = states.map(({ name, description }, i) => {
    const { name: to, cause } = states[1 - i]!;
    const transition = {
      guard: i === 0 ? "tripped" : "cleared",
      target: to,
      meta: { cause },
      actions: { type: "logMove", params: { from: name as ThresholdStateName, to } },
    };
    return [name, { description, on: { [event]: transition } }];
  });
  return setup({
    types: {} as { context: Context; input: Context; events: Comparison & { readonly type: string } },
    guards: {
      tripped: ({ event }) => isTripped(event.value, event.limit),
      cleared: ({ event }) => !isTripped(event.value, event.limit),
    },
    actions: { logMove: ({ context, event }, move: Move) => context.log(move, event) },
  }).createMachine({
    id,
    context: ({ input }) => input,
    initial: states[0].name,
    states: Object.fromEntries(nodes),
  });
}

const created: Partial<Record<ThresholdChartName, AnyStateMachine>> = {};

/** A chart's XState definition, which is built only if a run or a drawing needs it. */
export function thresholdMachine(name: ThresholdChartName): AnyStateMachine {
  created[name] ??= createChart(name);
  return created[name];
}

/** Runs one of the threshold charts, for the whole cluster or for one machine, and logs its moves. */
export class Threshold {
  /** Whether the chart is in its second state. */
  isTripped = false;
  private readonly declaration: ThresholdChart;
  private readonly actor: AnyActorRef;

  constructor(
    chart: ThresholdChartName,
    private readonly world: Pick<World, "journal" | "supervisor">,
    machine?: number,
  ) {
    const log: Context["log"] = ({ from, to }, { value, limit }) =>
      world.journal.record({ type: "chart.switched", chart, machine, from, to, value, limit });
    this.declaration = THRESHOLD_CHARTS[chart];
    this.actor = createActor(thresholdMachine(chart), {
      id: machine === undefined ? chart : `${chart}-${machine}`,
      input: { log },
      parent: world.supervisor.actor,
    }).start();
  }

  /** A transition costs as much as several jobs, so the chart is sent only the measurements that would move it. */
  measure(value: number, limit: number): void {
    const { event: type, states, isTripped } = this.declaration;
    if (isTripped(value, limit) === this.isTripped) return;
    this.world.supervisor.send(this.actor, { type, value, limit });
    this.isTripped = this.actor.getSnapshot().value === states[1].name;
  }
}
