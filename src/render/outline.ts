/** A column's heading. Neighbours in one group stand under its name. */
export type Heading = string | { readonly group: string; readonly name: string };

export interface Table {
  readonly head: readonly Heading[];
  readonly rows: readonly (readonly string[])[];
  /** How many columns are text, before the figures. The default is 1. */
  readonly labels?: number;
  /** For each row, the index of the policy that it describes, so that the page can let the reader choose one. */
  readonly policies?: readonly number[];
}

/** A paragraph may be a list of phrases. They are joined by commas, and a page breaks the line only between them. */
export type Paragraph = string | readonly string[];

export const phrasesOf = (paragraph: Paragraph): readonly string[] => [paragraph].flat();

export const textOf = (paragraph: Paragraph): string => phrasesOf(paragraph).join(", ");

/** A series in time, as the terminal draws it. A report has a plot in its place. */
export interface Sparkline {
  readonly name: string;
  readonly values: readonly number[];
}

/** The unit of every document, whether the terminal, a report or the page draws it. */
export interface Section {
  readonly title: string;
  readonly text: readonly Paragraph[];
  readonly table?: Table;
  /** These are never broken into lines, so that they can be pasted. */
  readonly commands?: readonly { readonly purpose: string; readonly command: string }[];
  readonly sparklines?: readonly Sparkline[];
  /** When the sparklines begin and end. */
  readonly extent?: readonly [string, string];
}

/** All that a study has to say. The terminal and the report both print the whole of it, so neither can lose a caveat. */
export interface Outline {
  /** What was simulated. */
  readonly subject: string;
  /** The result, in a sentence or three. */
  readonly verdict: readonly string[];
  /** Set if the verdict can be read without the subject, so that the terminal opens with it. */
  readonly isVerdictFirst?: boolean;
  readonly sections: readonly Section[];
  readonly caveats: readonly string[];
  /** How the figures were obtained. It is printed last. */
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
