import type { SnapshotFrom } from "xstate";
import { assert } from "../../assert.ts";
import { type ChartEvent, GUARDS, type Guard, phaseChart } from "./chart.ts";
import type { ChartContext } from "./steps.ts";

type GuardsByEvent = Readonly<Record<ChartEvent["type"], readonly Guard[]>>;

function guardNamed(name: unknown): Guard {
  if (name === undefined) return () => true;
  const guard: Guard | undefined = GUARDS[name as keyof typeof GUARDS];
  assert(guard, "Each of the chart's guards is given by its name in GUARDS, so that it can be called here.");
  return guard;
}

/** For each state of the chart, the guards of the transitions that each event may take from it. */
const GUARDS_BY_STATE: Readonly<Record<string, GuardsByEvent>> = Object.fromEntries(
  Object.values(phaseChart.states).map(({ key, transitions }) => {
    const on = (type: ChartEvent["type"]): Guard[] =>
      (transitions.get(type) ?? []).map(({ guard }) => guardNamed(guard));
    return [
      key,
      {
        "job.arrived": on("job.arrived"),
        "job.counted": on("job.counted"),
        "machines.dry": on("machines.dry"),
      },
    ];
  }),
);

/**
 * Tells whether an event would move the chart from one snapshot, by calling the chart's own guards. Most events
 * would not, and XState takes longer to find that out, even in `snapshot.can`, than a job takes to dispatch.
 */
export class TransitionFilter {
  readonly context: ChartContext;
  private readonly guards: GuardsByEvent;

  constructor({ value, context }: SnapshotFrom<typeof phaseChart>) {
    this.context = context;
    this.guards = GUARDS_BY_STATE[value]!;
  }

  passes(event: ChartEvent): boolean {
    const { context, guards } = this;
    // V8 is slow to look up a key that varies, and this runs twice for every job.
    const own =
      event.type === "job.arrived"
        ? guards["job.arrived"]
        : event.type === "job.counted"
          ? guards["job.counted"]
          : guards[event.type];
    for (const guard of own) if (guard({ context, event })) return true;
    return false;
  }
}
