import { isDefinition, type Section, textOf } from "../outline.ts";
import { hanging } from "./wrap.ts";

/** Draws the titles in a column `indent` wide, and the text beside them. It wraps the text only if given a width. */
export function formatSections(sections: readonly Section[], indent: number, width?: number): string[] {
  return sections.flatMap(({ title, text }) => {
    const termWidth = text
      .filter(isDefinition)
      .reduce((widest, { term }) => Math.max(widest, term.length + 2), 0);
    return text
      .flatMap((paragraph) => {
        if (width === undefined) return textOf(paragraph);
        return isDefinition(paragraph)
          ? hanging(paragraph.term.padEnd(termWidth), paragraph.lines, width - indent)
          : hanging("", [textOf(paragraph)], width - indent);
      })
      .map((line, i) => (i === 0 ? title : "").padEnd(indent) + line);
  });
}
