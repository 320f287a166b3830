import type { JSX } from "preact";
import { useCallback } from "preact/hooks";
import { formatCount } from "../../../base/format.ts";
import { IconButton } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { SPEEDS } from "../state/player.ts";
import { Canvas, type Surface } from "../timeline/canvas.tsx";
import { scrubbing } from "../timeline/scrubbing.ts";
import { paintOverview } from "../timeline/tracks.ts";

export function Transport({ run }: { run: OpenRun }): JSX.Element {
  const { player, recording } = run;
  const isPlaying = player.isPlaying.value;
  const stepper = (
    noun: string,
    [back, forward]: string[],
    step: (direction: 1 | -1) => void,
    disabled = false,
  ): JSX.Element => (
    <span class="stepper">
      <IconButton
        icon="back"
        label={`Previous ${noun} (${back})`}
        disabled={disabled}
        onClick={() => step(-1)}
      />
      {noun}
      <IconButton
        icon="forward"
        label={`Next ${noun} (${forward})`}
        disabled={disabled}
        onClick={() => step(1)}
      />
    </span>
  );
  return (
    <footer class="transport">
      <span class="tools">
        <IconButton icon="start" label="To the start (Home)" onClick={() => player.goTo(0)} />
        <IconButton
          icon={isPlaying ? "pause" : "play"}
          label={`${isPlaying ? "Pause" : "Play"} (Space)`}
          onClick={() => player.toggle()}
        />
        <IconButton icon="end" label="To the end (End)" onClick={() => player.goTo(recording.lastSeq)} />
      </span>
      <select
        aria-label="Speed"
        value={player.speed.value}
        onChange={({ currentTarget }) => {
          player.speed.value = Number(currentTarget.value);
        }}
      >
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed}>
            {formatCount(speed, "event")}/s
          </option>
        ))}
      </select>
      {stepper("event", ["←", "→"], (direction) => player.step(direction))}
      {stepper(
        "phase",
        ["[", "]"],
        (direction) => player.stepPhase(direction),
        recording.phases.startSeq.length === 0,
      )}
      {stepper(
        "rejection",
        ["Shift+R", "R"],
        (direction) => player.stepRejection(direction),
        run.summary.jobs.rejected === 0,
      )}
      <Scrubber run={run} />
    </footer>
  );
}

function Scrubber({ run }: { run: OpenRun }): JSX.Element {
  const { player, times, ruler, recording } = run;
  const { seq, tick } = player.cursor.value;
  const { from, to } = times.whole;
  const percent = (at: number): number => Math.max((100 * (at - from)) / (to - from), 0);
  const shown = times.shown.value;
  const paint = useCallback((surface: Surface) => paintOverview(surface, run), [run]);
  return (
    <>
      <div
        class="scrubber"
        role="slider"
        tabIndex={0}
        aria-label="Cursor"
        aria-valuemin={0}
        aria-valuemax={recording.lastSeq}
        aria-valuenow={seq}
        aria-valuetext={`Event ${seq}, at time ${ruler.timeAt(tick)}`}
        {...scrubbing(0, (share) => player.seekTime(from + share * (to - from)))}
      >
        <Canvas paint={paint} label="The backlog over the whole run" />
        {!times.isWhole && (
          <b style={{ left: `${percent(shown.from)}%`, right: `${100 - percent(shown.to)}%` }} />
        )}
        <i style={{ left: `${percent(tick)}%` }} />
      </div>
      <span class="clock">
        <b title="On the input's clock, as replay --at takes it">
          t = {ruler.timeAt(tick)} {recording.setup.unit}
        </b>
        <span>
          event {formatCount(seq)} of {formatCount(recording.lastSeq)}
        </span>
      </span>
    </>
  );
}
