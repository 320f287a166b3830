import { formatColumns, wrapped } from "../../base/format.ts";
import { printable } from "../../base/printable.ts";
import { nameOf, type Outline, spansOf, type Table, textOf } from "../outline.ts";
import { sparklineRows } from "./sparklines.ts";

const WIDTH = 100;
/** The spaces that `formatColumns` puts between columns. */
const GAP = 2;

/** Matches the spaces at which a line must not break: before a unit, and between a flag and its value. */
const UNBROKEN = /(?<=\d) (?=(?:[nµm]?s|min|h|d)\b)|(?<= --[a-z-]+) /g;
const NO_BREAK = "\0";

function linesOf(text: string, width: number, indent = ""): string[] {
  // A command stays on one line, so that it can be pasted.
  if (/^flowshed \w+ .* --[^.]*$/.test(text)) return [printable(text)];
  const lines = wrapped(printable(text).replace(UNBROKEN, NO_BREAK), width - indent.length);
  return lines.map((line, i) => (i === 0 ? "" : indent) + line.replaceAll(NO_BREAK, " "));
}

function tableLines({ head, rows, labels = 1 }: Table): string[] {
  const names = head.map(nameOf);
  const cells = [names, ...rows.map((row) => row.map(printable))];
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]!.length));
  const groups = spansOf(head).map(({ group, first, count }) => {
    let width = -GAP;
    for (let column = first; column < first + count; column++) width += widthOf(column) + GAP;
    if (group === "") return " ".repeat(width);
    if (group.length > width) names[first] = names[first]!.padStart(widthOf(first) + group.length - width);
    const room = width - group.length - 2;
    return room < 2 ? group.padStart(width) : `${"─".repeat(room >> 1)} ${group} `.padEnd(width, "─");
  });
  const top = groups.join(" ".repeat(GAP)).trimEnd();
  return [...(top === "" ? [] : [top]), ...formatColumns(cells, [...head.keys()].slice(labels))];
}

export function outlineText(
  { subject, verdict, isVerdictFirst, sections, caveats, method }: Outline,
  width = WIDTH,
): string {
  const paragraph = (text: string, indent?: string): string[] => linesOf(text, width, indent);
  const opening = [paragraph(subject), verdict.flatMap((sentence) => paragraph(sentence))];
  const blocks = [
    ...(isVerdictFirst ? opening.reverse() : opening),
    ...sections.map(({ title, text, table, commands = [], sparklines, extent }) => [
      ...paragraph(`${title.toUpperCase()}  ${textOf(text[0] ?? "")}`),
      ...text.slice(1).flatMap((more) => paragraph(textOf(more))),
      ...(table ? tableLines(table) : []),
      ...commands.flatMap(({ purpose, command }) => [`# ${purpose}`, command].map(printable)),
      ...(sparklines ? sparklineRows(sparklines, extent) : []),
    ]),
    [...caveats, ...(method ? [method] : [])].flatMap((caveat) => paragraph(`- ${caveat}`, "  ")),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}
