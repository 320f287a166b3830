import { hasPhases } from "../../../../machines/setup.ts";
import { sizeBounds } from "../../../analysis/summary/payers.ts";
import { formatNumber } from "../../../base/format.ts";
import { countUpTo } from "../../../base/search.ts";
import type { Outcome } from "../../model/jobs.ts";
import type { OpenRun } from "../state/open-run.ts";
import type { Colouring } from "../state/view-state.ts";

export interface Swatch {
  /** The name of a colour in the style sheet. */
  readonly colourName: string;
  readonly label: string;
}

export interface Palette {
  readonly swatches: readonly Swatch[];
  /** The index of a job's swatch. */
  indexOf(job: number): number;
}

const RAMP_STEPS = 6;

const OUTCOMES: Readonly<Record<Outcome, Swatch>> = {
  completed: { colourName: "completed", label: "completed" },
  shelved: { colourName: "shelved", label: "shelved, then completed" },
  late: { colourName: "bad", label: "completed too late" },
  rejected: { colourName: "wasted", label: "rejected later" },
  unfinished: { colourName: "muted", label: "unfinished" },
};

function byOutcome({ recording: { jobs }, summary }: OpenRun): Palette {
  const canOccur: Partial<Record<Outcome, boolean>> = {
    shelved: hasPhases(summary.policy),
    late: summary.clients?.timeout !== undefined,
    unfinished: !summary.complete,
  };
  const outcomes = (Object.keys(OUTCOMES) as Outcome[]).filter((outcome) => canOccur[outcome] ?? true);
  return {
    swatches: outcomes.map((outcome) => OUTCOMES[outcome]),
    indexOf: (job) => outcomes.indexOf(jobs.outcome[job]!),
  };
}

/** Names the lengths that reach this many of the bounds, or fewer. */
function boundLabel(run: OpenRun, band: number): string {
  const bound = sizeBounds(run.ruler.unit)[band];
  return bound === undefined ? "longer" : `< ${run.amount(bound)}`;
}

/** Spreads the classes or size bands along a colour ramp. If there are more bands than colours, neighbours share one. */
function byBand(run: OpenRun): Palette {
  const { jobs, setup } = run.recording;
  const bands = [...jobs.bands].sort((a, b) => a - b);
  const count = Math.min(bands.length, RAMP_STEPS);
  const places = new Map(bands.map((band, i) => [band, Math.floor((i * count) / bands.length)]));
  const swatches = Array.from({ length: count }, (_, place): Swatch => {
    const own = bands.filter((band) => places.get(band) === place);
    const ends = [...new Set([own[0]!, own.at(-1)!])];
    return {
      colourName: `ramp-${Math.floor(((place + 0.5) * RAMP_STEPS) / count)}`,
      label: hasPhases(setup.policy)
        ? `class ${ends.map((band) => formatNumber(band)).join(" to ")}`
        : boundLabel(run, own.at(-1)!),
    };
  });
  return { swatches, indexOf: (job) => places.get(jobs.band[job]!) ?? 0 };
}

/** Colours waits by the same bands as sizes, ending at the band of the longest wait. */
function byWait(run: OpenRun): Palette {
  const { jobs, timescale, setup } = run.recording;
  const bounds = sizeBounds(setup.unit).map((bound) => timescale.ticksCovering(bound));
  const top = countUpTo(bounds, timescale.ticks(run.summary.wait.max));
  const lowest = Math.max(top - (RAMP_STEPS - 2), countUpTo(bounds, 1));
  const waits = Array.from({ length: Math.max(top - lowest + 1, 0) }, (_, i) => ({
    colourName: `ramp-${RAMP_STEPS - 1 - (top - lowest - i)}`,
    label: boundLabel(run, lowest + i),
  }));
  const swatches = [
    { colourName: "ramp-0", label: "none" },
    ...waits,
    ...(run.summary.jobs.completed < jobs.count ? [{ colourName: "wasted", label: "not completed" }] : []),
  ];
  function indexOf(job: number): number {
    const wait = jobs.wait[job]!;
    if (Number.isNaN(wait)) return swatches.length - 1;
    return wait === 0 ? 0 : 1 + Math.max(countUpTo(bounds, wait) - lowest, 0);
  }
  return { swatches, indexOf };
}

const PALETTES: Readonly<Record<Colouring, (run: OpenRun) => Palette>> = {
  class: byBand,
  wait: byWait,
  outcome: byOutcome,
};

export function paletteOf(run: OpenRun, colouring: Colouring = run.colouring.value): Palette {
  return PALETTES[colouring](run);
}
