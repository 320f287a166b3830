import { type Section, textOf } from "../outline.ts";

/** Draws the titles in a column `indent` wide, and each paragraph as one line beside them. */
export function formatSections(sections: readonly Section[], indent: number): string[] {
  return sections.flatMap(({ title, text }) =>
    text.map((paragraph, i) => (i === 0 ? title : "").padEnd(indent) + textOf(paragraph)),
  );
}
