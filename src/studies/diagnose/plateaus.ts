import {
  GROUP_KINDS,
  type GroupKind,
  MEASURES,
  type Measure,
  UNKNOWN_GROUP,
} from "../../../machines/site.ts";
import { type Availability, Vacancy } from "../../analysis/record/availability.ts";
import type { Group, Kind } from "../../analysis/record/record.ts";
import { noUsage, type Usage, type Visitor, type Walk } from "../../analysis/record/walk.ts";
import { sumOf } from "../../base/numbers.ts";

/** A level that a group never passed in the whole record, and at which its jobs kept waiting although there was room. */
export interface Plateau {
  readonly of: GroupKind;
  /** Null if no user ever passed the level, and several were held at it. */
  readonly name: string | null;
  readonly measure: Measure;
  readonly level: number;
  /** The users or queues that were held at it. */
  readonly heldAt: readonly string[];
  /** The share of all the waiting that was done at this level while the job had room. */
  readonly share: number;
  /** The value of `--limit` that states it. */
  readonly limit: string;
}

/**
 * Every group has a highest level, and some of its jobs wait there by chance. A plateau is claimed only if it
 * covers most of the group's waiting with room, if waiting jobs restored it many times, and if it matters.
 */
const LEAST = { coverage: 0.6, refills: 5, share: 0.02 } as const;

/** What one group's record says about each of its highest levels. */
interface Evidence {
  readonly group: Group;
  readonly peak: Usage;
  /** Ticks of waiting with room, and those of them in which starting would have passed the peak. */
  withRoom: number;
  readonly atPeak: Usage;
  /** Starts of jobs that had waited, which brought the group exactly to its peak. */
  readonly refills: Usage;
}

/** The plateaus that the record supports, with the one that accounts for most waiting first. */
export function plateausOf(
  walk: Walk,
  availability: Availability,
  peaks: readonly Usage[],
  allWaiting: number,
): Plateau[] {
  const evidence = gather(walk, availability, peaks);
  const judge = (members: readonly Evidence[], measure: Measure, name: string | null): Plateau[] => {
    const atPeak = sumOf(members, (one) => one.atPeak[measure]);
    const isSupported =
      atPeak >= Math.max(walk.record.long, LEAST.share * allWaiting) &&
      atPeak >= LEAST.coverage * sumOf(members, (one) => one.withRoom) &&
      sumOf(members, (one) => one.refills[measure]) >= LEAST.refills;
    if (!isSupported) return [];
    const [of, level] = [members[0]!.group.key, members[0]!.peak[measure]];
    const limit = `${of}${name ? `=${name}` : ""}:${measure}=${level}`;
    const heldAt = members.map(({ group }) => group.name).sort();
    return [{ of, name, measure, level, heldAt, share: atPeak / allWaiting, limit }];
  };

  return GROUP_KINDS.flatMap((key) => {
    const groups = evidence.filter(({ group }) => group.key === key);
    const shared = MEASURES.flatMap((measure) => {
      const level = groups.reduce((most, { peak }) => Math.max(most, peak[measure]), 0);
      const held = groups.filter(({ peak, atPeak }) => peak[measure] === level && atPeak[measure] > 0);
      return key === "user" && held.length > 1 ? judge(held, measure, null) : [];
    });
    const general = strongest(shared);
    const named = groups.filter(
      ({ group }) => group.name !== UNKNOWN_GROUP && !general[0]?.heldAt.includes(group.name),
    );
    const own = named.flatMap((one) =>
      strongest(MEASURES.flatMap((measure) => judge([one], measure, one.group.name))),
    );
    // The level of the only queue is that of the whole cluster.
    return key === "queue" && groups.length === 1 ? [] : [...general, ...own];
  }).sort((a, b) => b.share - a.share);
}

/** A group at its most jobs is often at its most processors too, so only the level that covers most is kept. */
const strongest = (plateaus: Plateau[]): Plateau[] => plateaus.sort((a, b) => b.share - a.share).slice(0, 1);

function gather(walk: Walk, availability: Availability, peaks: readonly Usage[]): Evidence[] {
  const vacancy = new Vacancy(walk, availability);
  const evidence = walk.record.groups.map(
    (group): Evidence => ({
      group,
      peak: peaks[group.index]!,
      withRoom: 0,
      atPeak: noUsage(),
      refills: noUsage(),
    }),
  );

  function countWaiting({ index }: Group, { width, gpus }: Kind, ticks: number): void {
    const [own, running] = [evidence[index]!, walk.running[index]!];
    own.withRoom += ticks;
    if (running.jobs === own.peak.jobs) own.atPeak.jobs += ticks;
    if (running.processors + width > own.peak.processors) own.atPeak.processors += ticks;
    if (running.gpus + gpus > own.peak.gpus) own.atPeak.gpus += ticks;
  }

  const visitor: Visitor = {
    started({ kind, joined, start }) {
      for (const { index } of start > joined ? [kind.user, kind.queue] : []) {
        const { peak, refills } = evidence[index]!;
        for (const measure of MEASURES) {
          const isUsed = measure !== "gpus" || kind.gpus > 0;
          if (isUsed && walk.running[index]![measure] === peak[measure]) refills[measure]++;
        }
      }
    },
    span(from, to) {
      vacancy.moveTo(from);
      for (const { kind, count } of walk.waiting) {
        if (!vacancy.hasRoomFor(kind)) continue;
        countWaiting(kind.user, kind, count * (to - from));
        countWaiting(kind.queue, kind, count * (to - from));
      }
    },
  };
  walk.run(visitor, vacancy.cuts);
  return evidence;
}
