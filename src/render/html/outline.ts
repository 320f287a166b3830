import type { Outline, Section } from "../outline.ts";
import { type Content, type Html, html, table } from "./html.ts";

/** How every report opens: what was simulated, the result, and what to bear in mind. */
export function opening({ subject, verdict, caveats }: Omit<Outline, "sections">): Html {
  const items = caveats.map((caveat) => html`<li>${caveat}</li>\n`);
  return html`<p class="subject">${subject}</p>
<div class="verdict">${verdict.map((sentence) => html`<p>${sentence}</p>\n`)}</div>
${caveats.length > 0 && html`<section class="caveats"><h2>Bear in mind</h2>\n<ul>${items}</ul></section>\n`}`;
}

export function section({ title, text, table: figures }: Section, more?: Content): Html {
  return html`<section><h2>${title}</h2>
${text.map((paragraph) => html`<p>${paragraph}</p>\n`)}${figures && table(figures.head, figures.rows, figures.labels)}${more}</section>\n`;
}
