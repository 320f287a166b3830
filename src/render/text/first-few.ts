import { formatCount } from "../../base/format.ts";

export const MOST_NAMED = 6;

export function firstFew<Item>(items: readonly Item[], show: (item: Item) => string): string[] {
  const named = items.slice(0, MOST_NAMED).map(show);
  return items.length > MOST_NAMED ? [...named, `and ${formatCount(items.length - MOST_NAMED)} more`] : named;
}
