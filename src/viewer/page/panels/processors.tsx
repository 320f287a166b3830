import type { JSX } from "preact";
import { useCallback } from "preact/hooks";
import { statedSize } from "../../../analysis/state/partitions.ts";
import { needInWords } from "../../../analysis/wording/site.ts";
import { formatCount, formatShare } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import { idInWords } from "../../../base/ruler.ts";
import { Bar, Card, Key, Scroller } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { chosenPartition } from "../state/partition.ts";
import { paintAvailability } from "../timeline/availability.ts";
import { Canvas, type Surface } from "../timeline/canvas.tsx";
import { Chips } from "./chips.tsx";

/** One partition of a batch cluster at the cursor: what is in use, and what the scheduler expects. */
export function Processors({ run }: { run: OpenRun }): JSX.Element {
  const partition = chosenPartition(run);
  const { groups, policy } = run.recording.setup;
  const [used, size] = [partition.inUse, statedSize(partition.state)];
  const { state, tick } = run.player.moment.value;
  const { shadow, capacity } = partition;
  const paint = useCallback((surface: Surface) => paintAvailability(surface, run), [run]);
  const menu = groups.length > 1 && (
    <select
      aria-label="Partition"
      value={partition.state.range[0]}
      onChange={({ currentTarget }) => {
        run.machine.value = Number(currentTarget.value);
      }}
    >
      {state.partitions.map(({ range: [first], queue }, i) => (
        <option key={first} value={first}>
          {printable(groups[i]!.name)} ({formatCount(queue.size)} waiting)
        </option>
      ))}
    </select>
  );
  return (
    <Card
      name="processors"
      title="Processors"
      about={`${formatCount(used)} of ${formatCount(size)} in use, ${formatShare(used / size)}${capacity === size ? "" : `; capacity ${formatCount(capacity)}`}`}
      tools={menu}
    >
      <Bar share={used / size} colourName="good" />
      <div class="track-heading">
        <h3>Ahead, as requested</h3>
        <div class="keys">
          <Key colourName="completed">running</Key>
          {(policy.name === "easy" || policy.name === "conservative") && <Key shape="promised">promised</Key>}
        </div>
      </div>
      <div class="availability">
        <Canvas paint={paint} label="The processors that running and promised jobs will hold" />
      </div>
      {shadow && (
        <p class="hint">
          Job {idInWords(shadow.head.arrival.id)} is promised a start in {run.duration(shadow.start - tick)}.
          Another may overtake it
          {shadow.extra > 0
            ? ` by ending before then, or on the ${needInWords(shadow.extra, shadow.extraGpus)} to spare.`
            : " only by ending before then."}
        </p>
      )}
      <Scroller label="Running jobs">
        <Chips run={run} jobs={[...partition.state.running.values()]} label="Running" />
      </Scroller>
    </Card>
  );
}
