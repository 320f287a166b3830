import type { Role } from "../option-values.ts";
import { type Header, wordsOf } from "./names.ts";

const COUNT = "n nb num number count cnt";
const GIVEN = "alloc allocated used assigned granted";
const ASKED = "req requested request";
const INSTANT = "time timestamp datetime date dttm ts at on";
/** These may be part of any name. */
const FILLERS = "job task of";

/** The names that mean one role, whatever the order of their words. */
class Vocabulary {
  private readonly needs: readonly (readonly string[])[];
  private readonly word: RegExp;

  /** A name has a word from each list in `needs`, and none but those and `allows`. */
  constructor(needs: readonly string[], allows = "") {
    this.needs = needs.map((list) => list.split(" "));
    const words = `${needs.join(" ")} ${allows} ${FILLERS}`.split(/ +/);
    this.word = new RegExp(words.sort((a, b) => b.length - a.length).join("|"), "gy");
  }

  /** The words of a name that has this meaning. It is cut by the vocabulary, since `ngpus` shows no breaks. */
  read(plain: string): string[] | undefined {
    const words: string[] = plain.match(this.word) ?? [];
    const fits = this.needs.every((list) => list.some((word) => words.includes(word)));
    return fits && words.join("") === plain ? words : undefined;
  }
}

/** A singular such as `cpu` or `cpu_used` is as often a time or a share, so it needs a word that makes it a count. */
function countOf(things: string): Vocabulary {
  const plurals = things.replace(/\w+/g, "$&s");
  const needs = [`${things} ${plurals}`, `${plurals} ${COUNT} alloc allocated req requested`];
  return new Vocabulary(needs, `${GIVEN} ${ASKED} total`);
}

const COUNTS: Partial<Record<Role, Vocabulary>> = {
  processors: countOf("cpu vcpu core proc processor"),
  gpus: countOf("gpu"),
};

const TIMES: Partial<Record<Role, Vocabulary>> = {
  // A bare `queued` or `queued_time` is as often the length of the wait.
  release: new Vocabulary(
    [
      "submit submitted submission arrival arrived enqueued created creation queuedat queuedon queuedate qdate",
    ],
    INSTANT,
  ),
  eligible: new Vocabulary(["eligible runnable", INSTANT]),
  start: new Vocabulary(["start started begin"], `${INSTANT} actual`),
  end: new Vocabulary(["end ended finish finished completion completed"], `${INSTANT} actual`),
  size: new Vocabulary(["run execution exec elapsed duration", "time duration elapsed"], "actual wall"),
  requested: new Vocabulary(["time wall wallclock", "req requested limit"], "run"),
  suspended: new Vocabulary(["suspended suspension"], "time duration total"),
};

/** The columns whose words give them a role. What a job was given comes before what it asked for. */
export function columnsMeaning(role: Role, header: Header): number[] {
  const vocabulary = COUNTS[role] ?? TIMES[role];
  // In `core_hours`, the unit is what shows that the column is no count.
  const names = role in COUNTS ? header.plain : header.stems;
  return names
    .flatMap((name, column) => {
      const words = vocabulary?.read(name);
      const has = (list: string): number => Number(list.split(" ").some((word) => words!.includes(word)));
      return words ? { column, rank: 2 * (has(ASKED) - has(GIVEN)) - has(COUNT) } : [];
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ column }) => column);
}

const NO_AMOUNT = /\b(ids?|name|list|type|model|by|host|dir|line|user|reason|per (cpu|gpu))\b/;
const NO_COUNT =
  /time|hours?\b|\b(sec|util|usage|mem|pct|percent|power|energy|eff|load|freq|temp)|^(total|system|ave|min) cpu\b/;

/** The roles whose loss changes results most: what each holds, and the words that hint at it, surest first. */
export const LOOKALIKES = {
  processors: {
    what: "each job's processors",
    hints: [
      /\b(n|v|num|req|alloc)?((cpu|core|processor)s?|procs|slots|n?tasks|ranks|np|nb res)\b/,
      /nodes\b|\bnode ?(count|cnt|ct|num)/,
    ],
  },
  gpus: { what: "each job's GPUs", hints: [/gpu|\b(req|alloc)?gres\b|accelerator/] },
  release: { what: "when each job was submitted", hints: [/submi|arriv|enqueue|queued|creat|\b[cq]time\b/] },
  requested: {
    what: "each job's time limit",
    hints: [
      /(time|duration).*(limit|\breq\b|requested)|\b(max|limit|requested|estimated?).*(time|duration)/,
      /wall ?(time|clock)|wclimit|^timeout\b|^estimate$/,
    ],
  },
  suspended: { what: "the time for which each job was suspended", hints: [/suspen|paused/] },
} as const satisfies Partial<Record<Role, { what: string; hints: readonly RegExp[] }>>;

/** The columns whose names hint at a role, too loosely for it to be given to them unasked. */
export function columnsResembling(role: keyof typeof LOOKALIKES, header: Header): number[] {
  const names = header.names.map((name) => wordsOf(name).join(" ").toLowerCase());
  const isRuledOut = (name: string): boolean =>
    NO_AMOUNT.test(name) || (role in COUNTS ? NO_COUNT : /\b(count|num|wait)\b/).test(name);
  const found = LOOKALIKES[role].hints.flatMap((hint) =>
    names.flatMap((name, column) => (hint.test(name) && !isRuledOut(name) ? column : [])),
  );
  return [...new Set(found)];
}
