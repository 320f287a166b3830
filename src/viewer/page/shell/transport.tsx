import type { JSX } from "preact";
import { useCallback, useLayoutEffect, useRef } from "preact/hooks";
import { formatCount } from "../../../base/format.ts";
import { Tour } from "../lessons/tour.tsx";
import { IconButton } from "../parts.tsx";
import type { OpenRun } from "../state/open-run.ts";
import { SPEEDS } from "../state/player.ts";
import type { Session } from "../state/session.ts";
import { Canvas, type Surface } from "../timeline/canvas.tsx";
import { paintOverview } from "../timeline/paint-tracks.ts";
import { shareUnder, useSliding } from "../timeline/pointer.ts";
import { CurrentEvent } from "./current-event.tsx";

/** The foot of the page: the controls of the cursor, under the current event and any tour. */
export function Transport({ session, run }: { session: Session; run: OpenRun }): JSX.Element {
  const foot = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    // The style sheet needs the footer's height, to keep sticky and scrolled-to elements clear of it.
    const observer = new ResizeObserver(([entry]) =>
      document.documentElement.style.setProperty("--foot", `${entry!.borderBoxSize[0]!.blockSize}px`),
    );
    observer.observe(foot.current!);
    return () => observer.disconnect();
  }, []);
  const step = run.tour.value;
  return (
    <footer ref={foot} class="foot">
      <Controls run={run} />
      <CurrentEvent run={run} />
      {step !== undefined && <Tour session={session} run={run} step={step} />}
    </footer>
  );
}

function Controls({ run }: { run: OpenRun }): JSX.Element {
  const { player, recording } = run;
  const isPlaying = player.isPlaying.value;
  const stepper = (
    noun: string,
    [back, forward]: string[],
    step: (direction: 1 | -1) => void,
  ): JSX.Element => (
    <span class={`stepper by-${noun}`}>
      <IconButton icon="back" label={`Previous ${noun} (${back})`} onClick={() => step(-1)} />
      {noun}
      <IconButton icon="forward" label={`Next ${noun} (${forward})`} onClick={() => step(1)} />
    </span>
  );
  return (
    <div class="transport">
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
        onChange={({ currentTarget }) => player.setSpeed(Number(currentTarget.value))}
      >
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed}>
            {formatCount(speed, "event")}/s
          </option>
        ))}
      </select>
      {stepper("event", ["←", "→"], (direction) => player.step(direction))}
      {recording.phases.startSeq.length > 0 &&
        stepper("phase", ["[", "]"], (direction) => player.stepPhase(direction))}
      {run.summary.jobs.rejected > 0 &&
        stepper("rejection", ["Shift+R", "R"], (direction) => player.stepRejection(direction))}
      <Scrubber run={run} />
    </div>
  );
}

function Scrubber({ run }: { run: OpenRun }): JSX.Element {
  const { player, times, ruler, recording } = run;
  const { seq, tick } = player.cursor.value;
  const { from, to } = times.whole;
  const percent = (at: number): number => Math.max((100 * (at - from)) / (to - from), 0);
  const shown = times.shown.value;
  const gestures = useSliding((at) => player.seekTime(from + shareUnder(at) * (to - from)));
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
        aria-valuetext={`Event ${seq}, at ${run.clockAt(tick)}`}
        {...gestures}
      >
        <Canvas paint={paint} label="What piled up, over the whole run" />
        {!times.isWhole && (
          <b style={{ left: `${percent(shown.from)}%`, right: `${100 - percent(shown.to)}%` }} />
        )}
        <i style={{ left: `${percent(tick)}%` }} />
      </div>
      <span class="clock">
        <b title={`To come here with the command: replay --at ${ruler.timeAt(tick)}`}>
          {run.clockAt(tick)}
          {ruler.hasDates && " UTC"}
        </b>
        <span>
          event {formatCount(seq)} of {formatCount(recording.lastSeq)}
        </span>
      </span>
    </>
  );
}
