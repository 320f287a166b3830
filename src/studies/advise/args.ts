import { SCENARIO_FLAGS } from "../../scenario/flags.ts";
import { isLimitKey } from "../../scenario/limit-settings.ts";
import { parseValue, type Settings } from "../../scenario/settings.ts";

/** A value as `--set` takes it, where text that looks like a number needs quotes. */
const typed = (value: unknown): string =>
  typeof value === "string" && parseValue(value) === value ? value : JSON.stringify(value);

/** The flags that make some settings, for a policy of this name or in this file. */
export function flagsFor(policyName: string, { "policy.name": _, ...settings }: Settings): string[] {
  const left = new Map(Object.entries(settings).filter(([, value]) => value !== undefined));

  /** Removes the keys of a section that can stand in its own flag, and returns them as they are written there. */
  function takeKeys(pattern: RegExp): string[] {
    return [...left].flatMap(([key, value]) => {
      const name = pattern.exec(key)?.[1];
      if (!name || !/^[\w.-]+$/.test(typed(value))) return [];
      left.delete(key);
      return `${name}=${typed(value)}`;
    });
  }

  const policy = [policyName, ...takeKeys(/^policy\.(\w+)$/)].join(":");
  const clients = left.get("clients") ?? [];
  if (clients !== "none" && (typeof clients === "string" || !left.has("clients"))) {
    const keys = [clients, takeKeys(/^clients\.([\w.]+)$/)].flat();
    if (keys.length > 0) left.set("clients", keys.join(":"));
  }
  const others = [...left].flatMap(([key, value]) => {
    if (isLimitKey(key) && value !== null) return ["--limit", `${key.slice("limit.".length)}=${value}`];
    if (key === "limit") return [value].flat().flatMap((rule) => ["--limit", String(rule)]);
    const flag = SCENARIO_FLAGS.find((one) => one.key === key)?.flag;
    return flag && typeof value !== "object" ? [flag, String(value)] : ["--set", `${key}=${typed(value)}`];
  });
  return ["--policy", policy, ...others];
}
