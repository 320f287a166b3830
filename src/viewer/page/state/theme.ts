import { computed, effect, signal } from "@preact/signals";

export const isDark = signal(false);

/** Starts in the system's theme, and follows it when it changes. */
export function startTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  isDark.value = system.matches;
  system.addEventListener("change", ({ matches }) => {
    isDark.value = matches;
  });
  effect(() => {
    document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
  });
}

const variables = computed(() => ({ isDark: isDark.value, known: new Map<string, string>() }));

/** A colour of the style sheet, for a canvas. Whatever reads one is drawn again when the theme changes. */
export function colour(name: string): string {
  const { known } = variables.value;
  if (!known.has(name))
    known.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  return known.get(name)!;
}
