import { printable } from "../../base/printable.ts";
import { groupOf, type Heading, nameOf, spansOf } from "../outline.ts";

/** Markup that is safe to put in a page. Anything else that meets `html` is escaped. */
export class Html {
  constructor(readonly markup: string) {}

  toString(): string {
    return this.markup;
  }
}

export type Content = Html | string | number | undefined | false | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === undefined || content === false) return "";
  if (typeof content === "object") return content.map(markupOf).join("");
  return printable(String(content)).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A template tag that keeps text as text, in elements and in quoted attributes. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  return new Html(parts.map((part, i) => part + markupOf(contents[i])).join(""));
}

/** About this many characters fit across a phone and, in small type, a sheet. A gap between columns takes `GAP`. */
const [PHONE_CHARACTERS, SHEET_CHARACTERS, GAP] = [41, 140, 1.5];
/** A text of more characters than this may be broken anywhere. */
const LONG = 24;

const longestWord = (text: string): number => Math.max(...text.split(" ").map(({ length }) => length));

/**
 * The first `labels` columns are text, and the rest are figures, which align to the right. A row that has one of the
 * `choices` starts with a button and carries the value as `data-choice`, for a script to act on.
 */
export function table(
  head: readonly Heading[],
  rows: readonly (readonly Content[])[],
  labels: number = 1,
  choices: readonly { readonly value: number; readonly title: string }[] = [],
  /** Set if the page lets the labels wrap, so that the table fits a phone without turning into cards. */
  wraps: boolean = false,
): Html {
  const spans = spansOf(head);
  const kinds = head.map((_, column) => {
    if (column < labels) return "label";
    return spans.some(({ first, count }) => first === column && count > 1) ? "figure opens" : "figure";
  });
  const classOf = (column: number, length: number): string => kinds[column] + (length > LONG ? " long" : "");
  const names = head.map((heading) => `${groupOf(heading)} ${nameOf(heading)}`.trim());
  const groups = spans.map(({ group, count }) =>
    group === ""
      ? html`<td colspan="${count}"></td>`
      : html`<th scope="colgroup" colspan="${count}">${group}</th>`,
  );
  const headings = head.map((heading, column) =>
    heading === ""
      ? html`<td></td>`
      : html`<th scope="col" class="${classOf(column, longestWord(nameOf(heading)))}">${nameOf(heading)}</th>`,
  );
  const body = rows.map((row, i) => {
    const choice = choices[i];
    const cells = row.map((cell, column) => {
      const content =
        choice && column === 0
          ? html`<button type="button" class="link" tabindex="-1">${cell}</button>`
          : cell;
      return html`<td class="${classOf(column, String(cell ?? "").length)}" data-name="${names[column]}">${content}</td>`;
    });
    return html`<tr${choice && html` data-choice="${choice.value}" title="${choice.title}"`}>${cells}</tr>\n`;
  });
  const width = head.reduce((sum, heading, column) => {
    const isAlone = spans.some(({ first, count }) => first === column && count === 1);
    const title = longestWord(isAlone ? names[column]! : nameOf(heading));
    const longest = rows.reduce((most, row) => Math.max(most, String(row[column] ?? "").length), title);
    return sum + GAP + Math.min(longest, LONG);
  }, 0);
  // It takes focus so that the keyboard can scroll it.
  return html`<div class="table" tabindex="0" role="group" aria-label="Table"><table class="${!wraps && width > PHONE_CHARACTERS && "wide"}${width > SHEET_CHARACTERS && " widest"}" style="--characters: ${width}">
<thead>${spans.length > 1 && html`<tr class="groups">${groups}</tr>`}<tr>${headings}</tr></thead>
<tbody>\n${body}</tbody></table></div>\n`;
}
