import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

export interface ListOptions {
  /** A CSS selector for the items, which must have a tabindex of -1. */
  readonly items?: string;
  /** Whether ← and → move along it too. Elsewhere they step the cursor. */
  readonly isRow?: boolean;
  /** A virtualised list is asked to scroll when the focus would leave it, by a step or to an end (±Infinity). */
  readonly onBeyond?: (steps: number) => void;
}

const STEPS: Readonly<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity };
const ROW_STEPS: Readonly<Record<string, number>> = { ...STEPS, ArrowLeft: -1, ArrowRight: 1 };

/** Makes an element one Tab stop, within which the arrow keys move. The focus survives its item being replaced. */
export function useRovingTabindex<Root extends HTMLElement>(
  options: ListOptions = {},
): RefObject<Root | null> {
  const ref = useRef<Root>(null);
  const latest = useRef(options);
  latest.current = options;
  useLayoutEffect(() => manage(ref.current!, () => latest.current), []);
  return ref;
}

function manage(list: HTMLElement, options: () => ListOptions): () => void {
  const items = (): HTMLElement[] => [...list.querySelectorAll<HTMLElement>(options().items ?? "button")];
  let held: { readonly item: HTMLElement; readonly index: number } | undefined;
  /** The list itself is the Tab stop while the focus is outside it. An empty list is not a stop. */
  const settle = (): void => {
    list.tabIndex = !held && items().length > 0 ? 0 : -1;
  };

  const listening = new AbortController();
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void => list.addEventListener(type, listener, { signal: listening.signal });
  on("focusin", ({ target }) => {
    const [all, item] = [items(), target as HTMLElement];
    if (item !== list) held = { item, index: all.indexOf(item) };
    else if (list.matches(":focus-visible"))
      (all.find((one) => one.matches("[aria-current=true], [aria-pressed=true]")) ?? all[0])?.focus();
    if (held) settle();
  });
  on("focusout", ({ target }) =>
    queueMicrotask(() => {
      if (held?.item !== target || !held.item.isConnected) return;
      held = undefined;
      settle();
    }),
  );
  on("keydown", (event) => {
    const { isRow, onBeyond } = options();
    const steps = (isRow ? ROW_STEPS : STEPS)[event.key];
    const all = items();
    if (steps === undefined || all.length === 0 || event.altKey || event.metaKey) return;
    // Home and End move the replay's cursor, except in a virtualised list, which is too long to cross without them.
    if (!Number.isFinite(steps) && !onBeyond) return;
    event.preventDefault();
    event.stopPropagation();
    const next = all.indexOf(event.target as HTMLElement) + steps;
    if (!all[next]) onBeyond?.(steps);
    all[Math.min(Math.max(next, 0), all.length - 1)]!.focus({ preventScroll: onBeyond !== undefined });
  });

  const observer = new MutationObserver(() => {
    if (held && !held.item.isConnected) {
      const all = items();
      const successor = all[Math.min(held.index, all.length - 1)] ?? list;
      held = undefined;
      if (document.activeElement === document.body) successor.focus({ preventScroll: true });
    }
    settle();
  });
  observer.observe(list, { childList: true, subtree: true });
  settle();
  return () => {
    listening.abort();
    observer.disconnect();
  };
}
