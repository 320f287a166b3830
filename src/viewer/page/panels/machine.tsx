import type { JSX } from "preact";
import { Powers } from "../../../../machines/powers.ts";
import { hasPhases, type PhasePolicy } from "../../../../machines/setup.ts";
import { backlogTicks, liveQueues, queuedLane, remainingTicks } from "../../../analysis/state/queues.ts";
import type { LaneState, MachineState } from "../../../analysis/state/state.ts";
import { formatCount, formatNumber } from "../../../base/format.ts";
import { Bar, Card, IconButton, Scroller } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { paletteOf } from "../timeline/palette.ts";
import { Chip, Chips } from "./chips.tsx";

export function Machine({ run }: { run: OpenRun }): JSX.Element {
  const { state } = run.player.moment.value;
  const number = run.machine.value;
  const machine = state.machines[number]!;
  const { real, plan, up } = machine;
  const { group, speed } = run.groupOf(number);
  const about = [group, speed !== 1 && `speed ${speed}`].filter(Boolean).join(", ");
  const held = [...real.jobs.values()];
  const hasClasses = hasPhases(state.setup.policy);
  const others = hasClasses && !plan ? held.filter(({ shelved }) => shelved) : held;
  const othersName = !hasClasses
    ? "Its jobs, oldest first"
    : plan
      ? "Real jobs, oldest first"
      : "Shelved, and served only while the queues are empty";

  return (
    <Card
      name="machine"
      title={`Machine ${number}`}
      about={about}
      tools={<MachineStepper run={run} />}
      isEmpty={held.length === 0 && !plan?.jobs.size}
    >
      <Scroller label="The machine's jobs">
        <div class="lanes">
          <Lane
            run={run}
            name={plan ? "Real work" : "Work"}
            load={plan ? "real load " : ""}
            lane={real}
            up={up}
          />
          {plan && <Lane run={run} name="The plan" load="planned load " lane={plan} up={up} />}
        </div>
        {plan && (
          <p class="hint">
            Jobs are sent where the planned load is least, which may not be where the real load is.
          </p>
        )}
        {hasClasses && <Queues run={run} machine={machine} />}
        {others.length > 0 && (
          <>
            <h3>{othersName}</h3>
            <Chips run={run} jobs={others} running={real.running} />
          </>
        )}
      </Scroller>
    </Card>
  );
}

export function MachineStepper({ run }: { run: OpenRun }): JSX.Element {
  const { state } = run.player.moment.value;
  const number = run.machine.value;
  return (
    <>
      <IconButton
        icon="back"
        label="Previous machine (Shift+M)"
        disabled={number === 0}
        onClick={() => run.stepMachine(-1)}
      />
      <IconButton
        icon="forward"
        label="Next machine (M)"
        disabled={number === state.machines.length - 1}
        onClick={() => run.stepMachine(1)}
      />
    </>
  );
}

function Lane({
  run,
  name,
  load,
  lane,
  up,
}: {
  run: OpenRun;
  name: string;
  load: string;
  lane: LaneState;
  up: boolean;
}): JSX.Element {
  const { tick } = run.player.moment.value;
  const running = lane.running === undefined ? undefined : lane.jobs.get(lane.running);
  const idle = up ? "Idle" : <span class="tag">Down</span>;
  return (
    <div class="lane">
      <h3>{name}</h3>
      <p>
        {running ? (
          <>
            <Chip run={run} job={running.arrival.job} isRunning />{" "}
            {run.duration(remainingTicks(lane, running, tick))} left
          </>
        ) : (
          idle
        )}
      </p>
      <p class="hint">
        {lane.jobs.size === 0
          ? `${load}${load ? "0" : "no jobs"}`
          : `${load}${run.duration(backlogTicks(lane, tick))} in ${formatCount(lane.jobs.size, "job")}`}
      </p>
    </div>
  );
}

function Queues({ run, machine }: { run: OpenRun; machine: MachineState }): JSX.Element {
  const { state, tick } = run.player.moment.value;
  const queues = liveQueues(state, machine, tick);
  const classes = new Powers((state.setup.policy as PhasePolicy).beta);
  const palette = paletteOf(run, "class");
  const best = Math.max(...queues.map(({ score }) => score));
  const per = run.recording.jobs.areWeighted ? " per weight" : "";
  return (
    <>
      <h3>
        {machine.plan ? "The plan's queues" : "Class queues"}
        <span class="hint">
          {queues.length === 0 ? "All are empty." : "The top score runs: load over the class's size."}
        </span>
      </h3>
      <ul class="queues">
        {queues.map(({ jobClass, jobs, loadTicks, score, isServed }) => (
          <li key={jobClass} class={isServed ? "served" : ""}>
            <b>Class {formatNumber(jobClass)}</b>
            <span class="hint">
              {jobClass === Infinity ? "weight 0" : `size${per} ≥ ${run.amount(classes.at(jobClass))}`}
            </span>
            <span class="figure">
              {machine.plan && "planned "}load {run.duration(loadTicks)}, score <b>{formatNumber(score)}</b>
            </span>
            <Bar
              share={score && score / best}
              colourName={palette.swatches[palette.indexOf(jobs[0]!.arrival.job)]!.colourName}
            />
            {isServed && <span class="tag serving">serving</span>}
            <Chips run={run} jobs={jobs} running={queuedLane(machine).running} />
          </li>
        ))}
      </ul>
    </>
  );
}
