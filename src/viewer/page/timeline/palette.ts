import { hasPhases } from "../../../../machines/setup.ts";
import { formatNumber } from "../../../base/format.ts";
import type { Outcome } from "../../model/jobs.ts";
import type { Colouring, OpenRun } from "../state/open-run.ts";

export interface Swatch {
  /** The name of a colour in the style sheet. */
  readonly ink: string;
  readonly label: string;
}

export interface Palette {
  readonly swatches: readonly Swatch[];
  /** The place of a job's swatch. */
  indexOf(job: number): number;
}

const RAMP_STEPS = 6;

const OUTCOMES: Readonly<Record<Outcome, Swatch>> = {
  completed: { ink: "completed", label: "completed" },
  shelved: { ink: "shelved", label: "shelved, then completed" },
  rejected: { ink: "wasted", label: "rejected later" },
  unfinished: { ink: "muted", label: "unfinished" },
};

function byOutcome({ recording: { jobs }, summary }: OpenRun): Palette {
  const hasShelves = hasPhases(summary.policy);
  const outcomes = (Object.keys(OUTCOMES) as Outcome[]).filter(
    (outcome) => (outcome !== "shelved" || hasShelves) && (outcome !== "unfinished" || !summary.complete),
  );
  return {
    swatches: outcomes.map((outcome) => OUTCOMES[outcome]),
    indexOf: (job) => outcomes.indexOf(jobs.outcome[job]!),
  };
}

/** Classes, or powers of ten of size, spread along a ramp. Past its length, neighbours share a colour. */
function byBand(run: OpenRun): Palette {
  const { jobs, setup } = run.recording;
  const bands = [...jobs.bands].sort((a, b) => a - b);
  const count = Math.min(bands.length, RAMP_STEPS);
  const places = new Map(bands.map((band, i) => [band, Math.floor((i * count) / bands.length)]));
  const swatches = Array.from({ length: count }, (_, place): Swatch => {
    const own = bands.filter((band) => places.get(band) === place);
    const ends = [...new Set([own[0]!, own.at(-1)!])];
    return {
      ink: `ramp-${Math.floor(((place + 0.5) * RAMP_STEPS) / count)}`,
      label: hasPhases(setup.policy)
        ? ends.map((band) => formatNumber(band)).join(" to ")
        : `< ${run.amount(10 ** (own.at(-1)! + 1))}`,
    };
  });
  return { swatches, indexOf: (job) => places.get(jobs.band[job]!) ?? 0 };
}

export function paletteOf(run: OpenRun, colouring: Colouring = run.colouring.value): Palette {
  return colouring === "class" ? byBand(run) : byOutcome(run);
}
