import type { JSX } from "preact";
import type { OpenRun } from "../state/open-run.ts";
import type { Pair } from "../state/pair.ts";
import { viewOf } from "../views/registry.ts";

const percent = (share: number): string => `${100 * Math.min(Math.max(share, 0), 1)}%`;

/** What is drawn across every track: the cursor, the range, the model's marker, and where two runs diverge. */
export function Overlay({ run, pair }: { run: OpenRun; pair?: Pair }): JSX.Element {
  const { times, player, ruler } = run;
  const range = run.range.value;
  const line = (kind: string, tick: number, label?: string): JSX.Element | undefined => {
    const share = times.shareOf(tick);
    if (share < 0 || share > 1) return undefined;
    return (
      <i class={kind} style={{ left: percent(share) }}>
        {label && <span class={share > 0.7 ? "before" : ""}>{label}</span>}
      </i>
    );
  };
  const marker = pair ? undefined : viewOf(run).marker?.(run);
  const partings = pair?.difference.parting?.flatMap(({ event }) => event?.time ?? []) ?? [];
  return (
    <div class="cursor-lane">
      {range && (
        <b
          style={{ left: percent(times.shareOf(range.from)), right: percent(1 - times.shareOf(range.to)) }}
        />
      )}
      {marker && line("promise", marker.tick, marker.label)}
      {partings.length > 0 && line("promise", ruler.tickAt(Math.min(...partings)), "the runs part")}
      {line("cursor", Math.max(player.cursor.value.tick, times.whole.from))}
    </div>
  );
}
