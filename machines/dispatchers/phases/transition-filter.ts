import type { SnapshotFrom } from "xstate";
import { assert } from "../../assert.ts";
import type { Job } from "../../job.ts";
import { type ChartEvent, GUARDS, type Guard, phaseChart } from "./chart.ts";
import type { ChartContext } from "./steps.ts";

/** For each of a job's two events, whether some transition of the state would take it. */
interface StateGuards {
  readonly arrived: Guard;
  readonly counted: Guard;
}

function guardNamed(name: unknown): Guard {
  if (name === undefined) return () => true;
  const guard: Guard | undefined = GUARDS[name as keyof typeof GUARDS];
  assert(guard, "Each of the chart's guards is given by its name in GUARDS, so that it can be called here.");
  return guard;
}

function either(first: Guard, second: Guard): Guard {
  return (context, job) => first(context, job) || second(context, job);
}

const GUARDS_BY_STATE: Readonly<Record<string, StateGuards>> = Object.fromEntries(
  Object.values(phaseChart.states).map(({ key, transitions }) => {
    const on = (type: ChartEvent["type"]): Guard => {
      const guards = transitions.get(type)?.map(({ guard }) => guardNamed(guard));
      return guards ? guards.reduce(either) : () => false;
    };
    return [key, { arrived: on("job.arrived"), counted: on("job.counted") }];
  }),
);

/**
 * Tells whether a job would move the chart from one snapshot, by calling the chart's own guards. Most jobs
 * would not, and XState takes longer to find that out, even in `snapshot.can`, than a job takes to dispatch.
 */
export class TransitionFilter {
  readonly context: ChartContext;
  private readonly guards: StateGuards;

  constructor({ value, context }: SnapshotFrom<typeof phaseChart>) {
    this.context = context;
    this.guards = GUARDS_BY_STATE[value]!;
  }

  passesArrived(job: Job): boolean {
    return this.guards.arrived(this.context, job);
  }

  passesCounted(job: Job): boolean {
    return this.guards.counted(this.context, job);
  }
}
