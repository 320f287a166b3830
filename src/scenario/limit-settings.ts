import { EACH_GROUP, GROUP_KINDS, type GroupKind, MEASURES, type Measure } from "../../machines/site.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";

// `--limit user:jobs=3` is the setting "limit.user:jobs" with the value 3, so a sweep can vary it like any other key.

const GROUP = `(${GROUP_KINDS.join("|")})(?:=(.*?))?`;
const RULE = new RegExp(`^${GROUP}((?::\\w+=[^=]*?)+)$`, "s");
const KEY = new RegExp(`^limit\\.${GROUP}:(${MEASURES.join("|")})$`, "s");
const BETWEEN_RULES = new RegExp(`[,\\s]+(?=(?:${GROUP_KINDS.join("|")})[:=])`);

type Limit = Readonly<Partial<Record<GroupKind | Measure | "from" | "to", unknown>>>;

export const isLimitKey = (key: string): boolean => KEY.test(key);

/** The keys that some rules set, each with its value as typed. Commas or spaces may part the rules. */
export function limitEntries(text: string): [key: string, value: string][] {
  return text
    .trim()
    .split(BETWEEN_RULES)
    .flatMap((rule) => {
      const [, kind, name, pairs] = RULE.exec(rule) ?? [];
      if (!pairs) {
        const remedy = "Write user:jobs=3 for each user, or name one, as in queue=long:processors=64.";
        throw new InputError(`${quoted(rule)} is not a limit.`, remedy);
      }
      const group = name === undefined || name === EACH_GROUP ? kind : `${kind}=${name}`;
      return pairs
        .split(/:(?=\w+=)/)
        .slice(1)
        .map((pair): [string, string] => {
          const [measure = "", value = ""] = pair.split("=");
          if (MEASURES.includes(measure as Measure)) return [`limit.${group}:${measure}`, value];
          throw new InputError(`A limit cannot bound ${quoted(measure)}.`, suggest(measure, MEASURES));
        });
    });
}

/** The limits with one setting made. It replaces the same bound on the same group if that has no dates, and null removes it. */
export function withLimit(limits: readonly Limit[], key: string, value: unknown): Limit[] {
  const [, kind, name = EACH_GROUP, measure] = KEY.exec(key) as unknown as [
    string,
    GroupKind,
    string?,
    Measure?,
  ];
  if (value !== null && !(Number.isInteger(value) && (value as number) >= 0)) {
    const problem = `The limit ${quoted(key.slice("limit.".length))} is ${quoted(String(value))}.`;
    throw new InputError(problem, "Make it a whole number.");
  }
  const isReplaced = (limit: Limit): boolean =>
    limit[kind] === name && limit[measure!] !== undefined && (limit.from ?? limit.to) === undefined;
  if (value !== null && !limits.some(isReplaced)) return [...limits, { [kind]: name, [measure!]: value }];
  return limits
    .map((limit) => (isReplaced(limit) ? { ...limit, [measure!]: value ?? undefined } : limit))
    .filter((limit) => MEASURES.some((bound) => limit[bound] !== undefined));
}
