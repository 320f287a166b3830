import { printable } from "../../base/printable.ts";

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

/** The first `labels` columns are text, and the rest are figures, which align to the right. */
export function table(
  head: readonly Content[],
  rows: readonly (readonly Content[])[],
  labels: number = 1,
): Html {
  const kind = (column: number): string => (column < labels ? "label" : "figure");
  const heading = head.map((cell, column) => html`<th scope="col" class="${kind(column)}">${cell}</th>`);
  const body = rows.map(
    (row) => html`<tr>${row.map((cell, column) => html`<td class="${kind(column)}">${cell}</td>`)}</tr>\n`,
  );
  return html`<div class="table"><table>\n<thead><tr>${heading}</tr></thead>\n<tbody>\n${body}</tbody></table></div>\n`;
}
