import { computed, effect, signal } from "@preact/signals";
import { preference } from "./preference.ts";
import { isPrinting } from "./printing.ts";

const systemIsDark = signal(false);
const chosenTheme = preference("localStorage", "theme");

export const isDark = computed(
  () => !isPrinting.value && (chosenTheme.value ? chosenTheme.value === "dark" : systemIsDark.value),
);

/** Switching to the system's own theme goes back to following the system. */
export function switchTheme(): void {
  const other = isDark.value ? "light" : "dark";
  chosenTheme.value = isDark.value === systemIsDark.value ? other : undefined;
}

export function startTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  systemIsDark.value = system.matches;
  system.addEventListener("change", ({ matches }) => {
    systemIsDark.value = matches;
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
