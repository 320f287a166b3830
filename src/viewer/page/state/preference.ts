import { type Signal, signal } from "@preact/signals";

/** A choice that outlasts a reload. A browser may forbid storage, and then it lasts as long as the page. */
export function preference(
  storage: "localStorage" | "sessionStorage",
  name: string,
): Signal<string | undefined> {
  const key = `flowshed.${name}`;
  const chosen = signal<string | undefined>(undefined);
  try {
    const store = globalThis[storage];
    chosen.value = store.getItem(key) ?? undefined;
    chosen.subscribe((value) => (value === undefined ? store.removeItem(key) : store.setItem(key, value)));
  } catch {}
  return chosen;
}
