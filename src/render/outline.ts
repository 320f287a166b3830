/** A column's heading. Neighbours in one group stand under its name. */
export type Heading = string | { readonly group: string; readonly name: string };

export interface Table {
  readonly head: readonly Heading[];
  readonly rows: readonly (readonly string[])[];
  /** How many columns are text, before the figures. Default 1. */
  readonly labels?: number;
}

export interface Section {
  readonly title: string;
  /** Paragraphs. */
  readonly text: readonly string[];
  readonly table?: Table;
}

/** All that a study has to say. The terminal and the report both print the whole of it, so neither can lose a caveat. */
export interface Outline {
  /** What was simulated. */
  readonly subject: string;
  /** The result, in a sentence or three. */
  readonly verdict: readonly string[];
  readonly sections: readonly Section[];
  readonly caveats: readonly string[];
  /** For whoever wants to check the figures. It comes last. */
  readonly method?: string;
}

export const under = (group: string, names: readonly string[]): Heading[] =>
  names.map((name) => ({ group, name }));

export const nameOf = (heading: Heading): string => (typeof heading === "string" ? heading : heading.name);

export const groupOf = (heading: Heading): string => (typeof heading === "string" ? "" : heading.group);

/** The runs of neighbouring columns that share a group. Those with none have the group "". */
export function spansOf(head: readonly Heading[]): { group: string; first: number; count: number }[] {
  const groups = head.map(groupOf);
  const firsts = [...groups.keys()].filter((column) => groups[column] !== groups[column - 1]);
  return firsts.map((first, i) => ({
    group: groups[first]!,
    first,
    count: (firsts[i + 1] ?? head.length) - first,
  }));
}
