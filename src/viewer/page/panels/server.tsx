import type { JSX } from "preact";
import { serversOf } from "../../../../machines/setup.ts";
import { formatCount } from "../../../base/format.ts";
import { Card, Scroller } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { Chips } from "./chips.tsx";
import { MachineStepper } from "./machine.tsx";

/** The chosen server's slots and queue, at the cursor. */
export function Server({ run }: { run: OpenRun }): JSX.Element {
  const { machines, setup } = run.player.moment.value.state;
  const number = run.machine.value;
  const { real, up } = machines[number]!;
  const { group, speed } = run.groupOf(number);
  const isShared = setup.policy.name === "shared-queue";
  const held = [...real.jobs.values()];
  const started = held.filter(({ slot }) => slot !== undefined);
  const waiting = held.filter(({ slot }) => slot === undefined);
  return (
    <Card
      name="machine"
      title={isShared ? "The shared queue" : `Server ${number}`}
      about={[!isShared && group, speed !== 1 && `speed ${speed}`].filter(Boolean).join(", ")}
      tools={isShared ? undefined : <MachineStepper run={run} />}
      isEmpty={held.length === 0}
    >
      <Scroller label="The server's jobs">
        <h3>
          {formatCount(started.length)} of {formatCount(serversOf(setup).slots, "slot")} in use{" "}
          {!up && <span class="tag">Down</span>}
        </h3>
        <Chips run={run} jobs={started} />
        <h3>
          {formatCount(waiting.length)} waiting{waiting.length > 1 && ", oldest first"}
        </h3>
        <Chips run={run} jobs={waiting} />
      </Scroller>
    </Card>
  );
}
