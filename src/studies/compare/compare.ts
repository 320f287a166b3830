import type { Summary } from "../../analysis/summary.ts";
import { InputError } from "../../base/errors.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Run } from "../../scenario/run.ts";
import type { Settings } from "../../scenario/settings.ts";
import { type Bounds, bestOf, cheapBounds } from "../bounds/lower-bound.ts";
import { type Contender, Entry, type Trial } from "./entry.ts";
import { shortfall, tune } from "./equal-share.ts";
import type { TailPoint } from "./tail.ts";

/** Several policies on the same jobs. */
export interface PolicyComparison {
  /** No schedule that rejects nothing has a smaller `flow.norm`. It is the best of `bounds`. */
  readonly lowerBound: number;
  readonly bounds: Bounds;
  readonly results: readonly Summary[];
  /** One for each of `results`. */
  readonly policies: readonly ComparedPolicy[];
  /** Caveats on the figures, as sentences. */
  readonly notes: readonly string[];
}

export interface ComparedPolicy {
  /** The policy with every key that was set for it, as `--policy` takes it. */
  readonly label: string;
  /** `flow.norm` over the lower bound; null when the bound is 0. */
  readonly ratio: number | null;
  /** The distribution of flow times, ascending by flow. */
  readonly tail: readonly TailPoint[];
}

export interface ComparisonOptions {
  /** For every policy. A key written with a policy's name wins. */
  readonly settings?: Settings;
  /** Turns each rejecting policy's dial until it rejects this share of the weight. */
  readonly rejecting?: number;
  /** Works out the bounds. The default is the cheap ones, so that the page need not carry a solver. */
  readonly bounds?: (run: Run) => Bounds | Promise<Bounds>;
  /** Hears what the user should know before the runs start. */
  readonly notice?: (text: string) => void;
  /** Awaited before each policy and after every few thousand events, with the number of policies finished. */
  readonly pace?: (finished: number) => Promise<unknown> | undefined;
}

/** Runs each policy on the input's jobs. All are checked before any runs. */
export async function comparePolicies(
  input: Input,
  contenders: readonly Contender[],
  { settings = {}, rejecting, bounds: boundsOf = cheapBounds, notice, pace }: ComparisonOptions = {},
): Promise<PolicyComparison> {
  if (contenders.length === 0) throw new InputError("There is no policy to compare.", "Name one or more.");
  if (settings.policy !== undefined) {
    throw new InputError(
      "A comparison cannot have one policy set for all.",
      "Put it in the list of policies.",
    );
  }
  if (rejecting !== undefined && !(rejecting > 0 && rejecting < 1)) {
    throw new InputError(
      `A rejected share lies between 0 and 1, unlike ${rejecting}.`,
      "For 5%, write 0.05.",
    );
  }
  const entries = contenders.map((contender) => new Entry(input, settings, contender));
  for (const text of new Set(entries.flatMap(({ run }) => run.notices))) notice?.(text);
  const bounds = await boundsOf(entries[0]!.run);
  const lowerBound = bestOf(bounds);

  const outcomes: Trial[] = [];
  const play = (entry: Entry): Promise<Trial> => entry.play({ pace: () => pace?.(outcomes.length) });
  for (const entry of entries) {
    await pace?.(outcomes.length);
    outcomes.push(await (rejecting === undefined ? play(entry) : tune(entry, rejecting, play)));
  }

  const policies = outcomes.map(({ label, summary, tail }) => {
    const ratio = lowerBound > 0 ? Number((summary.flow.norm / lowerBound).toPrecision(12)) : null;
    return { label, ratio, tail };
  });
  const results = outcomes.map(({ summary }) => summary);
  return { lowerBound, bounds, results, policies, notes: notesOn(outcomes, lowerBound, rejecting) };
}

function notesOn(outcomes: readonly Trial[], lowerBound: number, target: number | undefined): string[] {
  const notes: string[] = [];
  if (outcomes.some(({ summary }) => summary.jobs.rejected > 0 && summary.flow.norm < lowerBound)) {
    notes.push(
      "A ratio below 1 comes of rejecting: flows count completed jobs, and the bound counts them all.",
    );
  }
  if (target !== undefined) notes.push(...outcomes.flatMap((outcome) => shortfall(outcome, target)));
  for (const note of new Set(outcomes.flatMap(({ summary }) => summary.notes))) {
    const labels = outcomes.filter(({ summary }) => summary.notes.includes(note)).map(({ label }) => label);
    notes.push(labels.length === outcomes.length ? note : `${labels.join(", ")}: ${note}`);
  }
  return notes;
}
