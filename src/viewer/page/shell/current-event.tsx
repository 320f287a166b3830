import type { JSX } from "preact";
import { describeEvent } from "../../../replay/event-words.ts";
import { Symbols } from "../lessons/symbols.tsx";
import type { OpenRun } from "../state/open-run.ts";

/** The event at the cursor, and what it changed. A screen reader hears each step, but not a run that is playing. */
export function CurrentEvent({ run }: { run: OpenRun }): JSX.Element {
  const { player } = run;
  const event = run.listedAt(player.seq.value);
  const text = describeEvent(event, run.ruler);
  const isQuiet = player.isPlaying.value || run.tour.value !== undefined;
  return (
    <div class="now">
      <div role="status" aria-label="The current event" aria-live={isQuiet ? "off" : "polite"}>
        <p class="event">
          <code>{event.type}</code> {text}
        </p>
        <Changes run={run} />
      </div>
      <Symbols text={text} />
    </div>
  );
}

export function Changes({ run }: { run: OpenRun }): JSX.Element {
  return (
    <p class="changes">
      {run.player.moment.value.changes.map(({ what, from, to }) => (
        <span key={what}>
          {what}: {from} → <b>{to}</b>.{" "}
        </span>
      ))}
    </p>
  );
}
